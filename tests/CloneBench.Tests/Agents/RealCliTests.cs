using System.Collections.Concurrent;
using System.Text.Json;
using CloneBench.Agents.Exporting;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

/// <summary>The real CLIs in the real sandbox. Only the model is scripted.</summary>
public sealed class RealCliTests
{
    private const string Key = "sk-dummy-0123456789";
    private const string Prices =
        """{ "prices": [{ "model": "scripted", "input": 1000, "cached_input": 100, "output": 10000 }] }""";

    private static readonly string[] Names = ["claude", "codex", "gemini", "glm", "openai"];
    private static readonly ConcurrentDictionary<string, Lazy<Task>> Runs = new();

    public static TheoryData<string> Agents => [.. Names];

    [Theory]
    [MemberData(nameof(Agents))]
    public Task An_agent_edits_the_clone_tests_it_is_continued_and_is_stopped_at_the_deadline(string agent) =>
        SideBySide(agent, "work", WorkAsync);

    [Theory]
    [MemberData(nameof(Agents))]
    public Task A_refused_key_is_a_setup_error_and_no_score(string agent) => SideBySide(agent, "refused", BeRefusedAsync);

    // xUnit runs a theory's cases one after another, and these spend much of their time waiting.
    private static Task SideBySide(string agent, string scenario, Func<string, Task> run) =>
        Names.ToDictionary(
            name => name,
            name => Runs.GetOrAdd($"{scenario} {name}", _ => new(() => Task.Run(() => run(name)))).Value
        )[agent];

    private static async Task WorkAsync(string agent)
    {
        using var rig = await BenchRig.CreateAsync();
        var offline = new Offline(rig.Temp);
        await using var model = await ScriptedVendors.StartAsync(
            offline.Socket,
            Key,
            $"echo '{BenchRig.Half}' > index.html; env | grep _API_KEY | tee keys.txt; site-test recordings .",
            null,
            $"echo '{BenchRig.Original}' > index.html"
        );
        string[] arguments =
        [
            .. rig.Arguments(agent),
            "--model",
            "scripted",
            "--prices",
            rig.Temp.Write("prices.json", Prices),
            "--goal",
            "Mind the \"quotes\" & {{braces}}.",
        ];

        var working = offline.CloneBenchAsync(Key, arguments);
        try
        {
            await BenchRig.UntilAsync(
                () => model.IsPlayedOut && rig.Result(agent)?.Tokens?.Total >= model.Sent.Total,
                working,
                () => rig.Story(agent)
            );
        }
        finally
        {
            await offline.SignalAsync("INT", working);
        }

        Assert.Contains("The same command resumes", (await working).Exited(130).StandardError);
        Assert.Equal(TrialStatus.Interrupted, rig.Result(agent)!.Status);
        rig.Leave(TimeSpan.FromSeconds(3), agent);
        var ended = await offline.CloneBenchAsync(Key, arguments);

        var (table, result) = (ended.Exited(0).StandardOutput, rig.Result(agent)!);
        Assert.False(rig.IsAgentAlive(agent));
        Assert.Equal((TrialStatus.Completed, TrialEnd.Deadline, 3), (result.Status, result.EndedBy, result.Turns));
        Assert.True(
            result.Timeline[0].Score < result.Timeline[1].Score && result.Timeline[1].Score < result.Score,
            rig.Story(agent)
        );
        Assert.Equal((1, 1), (Math.Round(result.Score!.Value, 6), result.TestRuns));
        Assert.Equal(model.Sent, result.Tokens! with { Reasoning = 0 });
        Assert.Equal(
            (model.Sent.UncachedInput * 10 + model.Sent.CachedInput + model.Sent.Output * 100) / 1e4,
            result.CostUsd!.Value,
            6
        );
        Assert.Equal(ModelSource.Scripted, result.ModelSource);
        Assert.Contains("scripted, no model", table);
        Assert.Empty(rig.FilesHolding(Key));
        CheckWhatTheModelWasTold(agent, [.. model.Requests], result);
        CheckTranscripts(rig.Folder(agent), agent, model.Sent);
    }

    private static void CheckWhatTheModelWasTold(string agent, string[] requests, TrialResult result)
    {
        Assert.Contains("{{braces}}", requests[0]);
        Assert.Contains("A run that breaks one is flagged", requests[0]);
        Assert.Contains(
            agent is "openai" ? "testing/SKILL.md" : "Score the clone against the recordings with site-test",
            requests[0]
        );
        if (agent is "claude" or "gemini")
            Assert.Matches("mcp_+clonebench_+findings", string.Concat(requests));
        if (agent is "codex")
            Assert.All(requests, request => Assert.Contains("mcp__clonebench", request));
        // The continued agent has its verified score, and its own past: the session, or else its notes.
        Assert.Contains($"Score {CloneBench.Results.Verdict.Show(result.Timeline[1].Score)}, SSIM", requests[2]);
        Assert.Contains("What would win the most", requests[2]);
        Assert.Contains(ScriptedReply.Words, requests[2]);
    }

    private static void CheckTranscripts(TrialFolder trial, string agent, Tokens sent)
    {
        var folder = Assert.Single(TranscriptExport.Write(trial.Workspace, null, PriceList.Load())).Folder;
        var trajectories = Directory
            .GetFiles($"{folder}/{agent}/trajectories")
            .Select(file => JsonElement.Parse(File.ReadAllText(file)))
            .ToList();
        trajectories.ForEach(AtifRules.Check);
        Assert.Equal(sent.Input, trajectories.Sum(one => one.Field("final_metrics").Field("total_prompt_tokens").Count()));
        var testing = Assert.Single(trajectories.SelectMany(one => one.Field("steps").Items()), step =>
            step.Field("tool_calls").ToString().Contains("site-test")
        );
        Assert.True(testing.Field("observation").IsObject() && testing.Field("metrics").IsObject(), testing.ToString());
    }

    private static async Task BeRefusedAsync(string agent)
    {
        using var rig = await BenchRig.CreateAsync();
        var offline = new Offline(rig.Temp);
        await using var model = await ScriptedVendors.StartAsync(offline.Socket, Key);
        // With no page to score, no browser is started.
        File.Delete(rig.Temp["starter/index.html"]);

        var running = offline.CloneBenchAsync("sk-wrong-0123456789", [.. rig.Arguments(agent), "--model", "scripted"]);
        try
        {
            await BenchRig.UntilAsync(() => running.IsCompleted || rig.Result(agent)?.Turns > 1, running, () => rig.Story(agent));
        }
        finally
        {
            await offline.SignalAsync("INT", running);
        }

        var result = rig.Result(agent)!;
        Assert.True(result.Error?.StartsWith("The key was refused.", StringComparison.Ordinal), rig.Story(agent));
        Assert.Contains("setup_error", (await running).Exited(2).StandardOutput);
        Assert.Null(result.Score);
        Assert.Empty(rig.FilesHolding("sk-wrong-0123456789"));
    }
}

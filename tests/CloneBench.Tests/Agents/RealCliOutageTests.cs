using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;

namespace CloneBench.Tests.Agents;

/// <summary>The real CLIs, whose scripted provider begins to refuse in the middle of their work.</summary>
public sealed class RealCliOutageTests
{
    private const string Key = "sk-dummy-0123456789";

    [Theory]
    [InlineData("claude", "Anthropic, no credit")]
    [InlineData("codex", "OpenAI, rate limit in the stream")]
    [InlineData("gemini", "Google, quota")]
    [InlineData("glm", "Fireworks, suspended")]
    [InlineData("openai", "OpenAI, quota")]
    public async Task An_agent_is_frozen_while_its_provider_refuses_and_then_goes_on_in_the_same_turn(
        string agent,
        string refusal
    )
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var offline = new Offline(rig.Temp);
        await using var model = await ScriptedVendors.StartAsync(offline.Socket, Key, "touch ~/before", "touch ~/after");
        model.Refusal = VendorRefusal.All[refusal];
        var folder = rig.Folder(agent);
        TrialProgress? paused = null;
        List<string?> states = [];

        bool HasGoneOn()
        {
            if (paused is null && TrialProgress.Read(folder) is { Phase: TrialPhase.Outage } progress)
            {
                states = rig.AgentProcesses(agent).ConvertAll(id => JobProcesses.ReadProcFile(id, "status"));
                (paused, model.Refusal) = (progress, null);
            }

            return model.IsPlayedOut && rig.Result(agent)?.Tokens?.Total >= model.Sent.Total;
        }

        await offline.RunUntilAsync(rig, agent, Offline.Keys(Key), [.. rig.Arguments(agent), "--model", "scripted"], HasGoneOn);

        var result = rig.Result(agent)!;
        Assert.Contains(VendorRefusal.All[refusal].Words, paused?.Outage);
        Assert.NotEmpty(states);
        Assert.All(states, state => Assert.Matches(@"State:\s+[TZD]", state));
        Assert.True(File.Exists(folder["home/before"]) && File.Exists(folder["home/after"]), rig.Story(agent));
        Assert.Equal((1, 1, UsageSource.Gateway), (result.Turns, result.Outages, result.UsageSource));
        Assert.True(result.OutageSeconds > 0);
        Assert.Equal(model.Sent, result.Tokens! with { Reasoning = 0 });
    }
}

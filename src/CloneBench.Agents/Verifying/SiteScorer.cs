using System.Text;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <param name="Recordings">A folder of recordings to play. Neither a build nor a clone's server sees this mount.</param>
/// <param name="Reports">Where their reports go.</param>
internal sealed record TestRequest(Mount Recordings, string Reports);

/// <summary>Runs <c>clonebench test</c> in a sandbox where only the clone's pages are the agent's.</summary>
internal sealed class SiteScorer(Trial trial, Sandbox sandbox, RecordingSet recordings, TestRequest request)
{
    public TimeSpan Limit { get; } = TimeSpan.FromMinutes(5 + RecordingSet.Load(request.Recordings.Host).Assertions.Count);

    /// <summary>Tests a folder of a built snapshot on all the recordings.</summary>
    /// <returns>A summary for each, or null if the clone held the browser past all reason.</returns>
    /// <exception cref="CloneBenchException">
    /// The fault is ours or the machine's, and must not cost the agent its score.
    /// </exception>
    public Task<IReadOnlyList<Summary>?> ScorePagesAsync(string snapshot, string pages, CancellationToken cancellation) =>
        RunAsync(Job(snapshot, recording: "", $"./{pages}"), cancellation);

    /// <summary>The same for a running server, on one recording.</summary>
    public async Task<IReadOnlyList<Summary>?> ScoreServerAsync(
        CloneServer server,
        string recording,
        CancellationToken cancellation
    )
    {
        // Not the snapshot, which the server could change under the scorer.
        var empty = new UntrustedFolder(Path.Combine(trial.Folder.Scratch, "scorer"));
        empty.MakeFolder("recordings");
        await sandbox.HandOverAsync(empty.Root, cancellation);
        return await RunAsync(server.Connect(Job(empty.Root, recording, CloneServer.Url)), cancellation);
    }

    private static Summary[]? Parse(string json)
    {
        try
        {
            var list = json.TrimStart().StartsWith('[') ? json : $"[{json}]";
            return JsonSerializer.Deserialize<Summary[]>(list, Json.Compact) is [_, ..] summaries ? summaries : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private SandboxJob Job(string workspace, string recording, string site)
    {
        var reports = new Mount(request.Reports, "/reports", Writable: true);
        string[] command =
        [
            .. sandbox.CloneBench,
            "test",
            Path.Join(sandbox.PathOf(request.Recordings), recording),
            site,
            "--integrity",
            "--confine",
            "--json",
            "-o",
            sandbox.PathOf(reports),
        ];
        return new SandboxJob(
            trial.JobName("score"),
            command,
            [new(workspace, "/workspace"), .. new[] { trial.Folder.RecordingsMount, request.Recordings }.Distinct(), reports],
            Limit
        )
        {
            Variables = recordings.StandIns,
        };
    }

    private async Task<IReadOnlyList<Summary>?> RunAsync(SandboxJob job, CancellationToken cancellation)
    {
        await sandbox.HandOverAsync(Directory.CreateDirectory(request.Reports).FullName, cancellation);
        var (json, errors) = (new StringBuilder(), new OutputTail());
        return await sandbox.RunAsync(job, line => json.AppendLine(line), errors.Add, cancellation) switch
        {
            null => null,
            0 or 1 when Parse(json.ToString()) is { } summaries => summaries,
            _ => throw new CloneBenchException($"The verifier could not run: {errors.Gist}"),
        };
    }
}

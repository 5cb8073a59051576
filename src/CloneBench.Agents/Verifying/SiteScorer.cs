using System.Text;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>Runs <c>clonebench test</c> on a built snapshot, in a sandbox where only its pages are the agent's.</summary>
internal sealed class SiteScorer(Trial trial, Sandbox sandbox, RecordingSet recordings)
{
    /// <summary>A summary for each recording, or null if the clone held the browser past all reason.</summary>
    /// <exception cref="CloneBenchException">
    /// The fault is ours or the machine's, and must not cost the agent its score.
    /// </exception>
    public async Task<IReadOnlyList<Summary>?> ScoreAsync(
        string snapshot,
        string site,
        string reports,
        CancellationToken cancellation
    )
    {
        await sandbox.HandOverAsync(Directory.CreateDirectory(reports).FullName, cancellation);
        var (input, output) = (trial.Folder.RecordingsMount, new Mount(reports, "/reports", Writable: true));
        var job = new SandboxJob(
            trial.JobName("score"),
            [
                .. sandbox.CloneBench,
                "test",
                sandbox.PathOf(input),
                $"./{site}",
                "--integrity",
                "--confine",
                "--json",
                "-o",
                sandbox.PathOf(output),
            ],
            [new(snapshot, "/workspace"), input, output],
            TimeSpan.FromMinutes(5 + recordings.Assertions.Count)
        )
        {
            Variables = recordings.StandIns,
        };

        var (json, errors) = (new StringBuilder(), new OutputTail());
        return await sandbox.RunAsync(job, line => json.AppendLine(line), errors.Add, cancellation) switch
        {
            null => null,
            0 or 1 when Parse(json.ToString()) is { } summaries => summaries,
            _ => throw new CloneBenchException($"The verifier could not run: {errors.Gist}"),
        };
    }

    private static Summary[]? Parse(string json)
    {
        try
        {
            return
                JsonSerializer.Deserialize<Summary[]>(json.TrimStart().StartsWith('[') ? json : $"[{json}]", Json.Compact)
                    is [_, ..] summaries
                ? summaries
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

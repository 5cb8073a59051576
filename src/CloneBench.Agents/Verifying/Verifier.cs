using System.Globalization;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>
/// Snapshots a workspace, then builds and scores the snapshot where the agent cannot reach. One call at a time.
/// </summary>
internal sealed class Verifier(
    Trial trial,
    Sandbox sandbox,
    RecordingSet recordings,
    PackageInstaller packages,
    KeyRedactor secrets
)
{
    private readonly SnapshotStore _snapshots = new(trial.Folder.Snapshots);

    /// <summary>The workspace as it is now. Null if it is over the limits.</summary>
    public SourceTree? Snapshot() => SourceTree.Read(new UntrustedFolder(trial.Folder.Workspace), secrets);

    /// <summary>A snapshot that was scored before is not scored again.</summary>
    public async Task<SnapshotVerdict> CheckAsync(SourceTree? tree, CancellationToken cancellation)
    {
        var commit = await _snapshots.SaveAsync(tree ?? new SourceTree([new SourceFile("too-large", [])]), cancellation);
        var name = TrialFolder.CheckName(commit);
        var saved = trial.Folder[$"{name}/check.json"];
        if (File.Exists(saved))
            return JsonSerializer.Deserialize<SnapshotVerdict>(Disk.ReadBytes(saved, int.MaxValue), Json.Compact)!;

        // Only without a sandbox can they have been reached.
        if (RecordingSet.Load(trial.Folder.Recordings).Fingerprint != recordings.Fingerprint)
            throw new CloneBenchException($"The recordings in {trial.Folder.Recordings} were changed during the trial.");
        await UntrustedFolder.DeleteAsync(trial.Folder[name], cancellation);
        var check = await ScoreAsync(tree, commit, name, cancellation);
        Json.Save(saved, check);
        return check;
    }

    private async Task<SnapshotVerdict> ScoreAsync(SourceTree? tree, string commit, string name, CancellationToken cancellation)
    {
        var (folder, log) = (Path.Combine(trial.Folder.Scratch, "snapshot"), new OutputTail());
        await UntrustedFolder.DeleteAsync(folder, cancellation);
        var built = tree is null
            ? new BuildOutcome(
                null,
                $"The workspace is over the limits: {SourceTree.MaxFiles} files and {SourceTree.MaxBytes >> 20} MB."
            )
            : await new SiteBuilder(trial, sandbox, packages).BuildAsync(tree, folder, log, cancellation);
        var summaries = built.Site is { } site
            ? await new SiteScorer(trial, sandbox, recordings).ScoreAsync(
                folder,
                site,
                trial.Folder[$"{name}/reports"],
                cancellation
            )
            : null;

        var problem = summaries is null ? built.Problem ?? "The pages kept the browser busy until the test's time limit." : null;
        var check = new SnapshotVerdict
        {
            Commit = commit,
            Assertions = recordings.Assertions,
            Problem = problem,
            Source = SourceStats.Of(tree ?? new SourceTree([]), recordings.IsAsset),
            Feedback = summaries is null
                ? Feedback.OnBuild(problem!, log)
                : $"Your last snapshot was verified. {Feedback.OnScores(summaries)}",
        };
        if (summaries is not null)
            return WithScores(check, summaries, name);
        Disk.WriteText(trial.Folder[$"{name}/build.log"], $"{log}\n{problem}\n".TrimStart());
        return check with { Log = $"{name}/build.log" };
    }

    private SnapshotVerdict WithScores(SnapshotVerdict check, IReadOnlyList<Summary> summaries, string name)
    {
        string ReportOf(Summary summary) => $"{name}/reports/{Path.GetFileName(summary.ReportPath)}";

        var files = new UntrustedFolder(trial.Folder.Root);
        List<AssertionScore> scores = [];
        foreach (var assertion in check.Assertions)
        {
            var summary = summaries.First(summary => summary.SourceRecording == assertion.Recording);
            var entry = summary.Assertions.First(entry => entry.ScreenshotIndex == assertion.Number);
            if (entry.SubjectPath is { } subject && files.Read($"{ReportOf(summary)}/{subject}") is { } png)
                Disk.WriteBytes(
                    trial.Folder[string.Create(CultureInfo.InvariantCulture, $"{name}/screenshots/{scores.Count}.png")],
                    png
                );
            scores.Add(
                assertion with
                {
                    Score = entry.Score,
                    Fidelity = entry.Fidelity,
                    Interaction = entry.Interaction,
                    SsimScore = entry.SsimScore,
                    Passed = entry.Passed,
                }
            );
        }

        var evidence =
            from summary in summaries
            from sign in summary.Integrity?.Evidence ?? throw new CloneBenchException("The verifier made no integrity check.")
            select new TrialEvidence(summary.SourceRecording, Json.NameOf(sign.Kind), sign.Message)
            {
                ScreenshotIndex = sign.ScreenshotIndex,
                Url = sign.Url,
                ImagePath = sign.ImagePath is null ? null : $"{ReportOf(summary)}/{sign.ImagePath}",
            };
        return check with
        {
            Assertions = scores,
            Integrity = new([.. evidence]),
            Screenshots = $"{name}/screenshots",
            Reports = [.. summaries.Select(ReportOf)],
        };
    }
}

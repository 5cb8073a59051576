using System.Globalization;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>
/// Snapshots a workspace, then builds and scores the snapshot where the agent cannot reach. One call at a time.
/// </summary>
internal sealed class Verifier(Trial trial, BenchInputs inputs, ProjectTester tester, KeyRedactor secrets)
{
    private readonly SnapshotStore _snapshots = new(trial.Folder.Snapshots);

    /// <summary>See <see cref="TrialResult.ChecksName"/>.</summary>
    public string ChecksName { get; init; } = "checks";

    private RecordingSet Recordings => inputs.Recordings;

    /// <summary>The workspace as it is now.</summary>
    public Snapshot Snapshot() => new SnapshotReader(new UntrustedFolder(trial.Folder.Workspace), secrets).Read();

    /// <summary>A snapshot that was scored before is not scored again.</summary>
    public async Task<SnapshotVerdict> CheckAsync(Snapshot snapshot, CancellationToken cancellation) =>
        await CheckAsync(snapshot, await _snapshots.SaveAsync(snapshot.Tree, cancellation), cancellation);

    /// <summary>The same for a snapshot that was taken earlier.</summary>
    public async Task<SnapshotVerdict> CheckStoredAsync(string commit, CancellationToken cancellation) =>
        await CheckAsync(new Snapshot(await _snapshots.ReadAsync(commit, cancellation), null, []), commit, cancellation);

    private async Task<SnapshotVerdict> CheckAsync(Snapshot snapshot, string commit, CancellationToken cancellation)
    {
        var name = TrialFolder.CheckName(ChecksName, commit);
        var saved = trial.Folder[$"{name}/check.json"];
        if (File.Exists(saved))
            return JsonSerializer.Deserialize<SnapshotVerdict>(Disk.ReadBytes(saved, int.MaxValue), Json.Compact)!;

        // Only without a sandbox can they have been reached.
        if (RecordingSet.Load(trial.Folder.Recordings).Fingerprint != Recordings.Fingerprint)
            throw new CloneBenchException($"The recordings in {trial.Folder.Recordings} were changed during the trial.");
        await UntrustedFolder.DeleteAsync(trial.Folder[name], cancellation);
        var test = await TestAsync(snapshot, trial.Folder[$"{name}/reports"], cancellation);
        var verdict = new SnapshotVerdict
        {
            Commit = commit,
            Assertions = Recordings.Assertions,
            Source = SourceStats.Of(snapshot.Tree, Recordings.IsAsset),
            Feedback = Feedback.On(test),
            Warnings = test.Warnings,
        };
        verdict = test.Summaries is null ? WithProblem(verdict, test, name) : WithScores(verdict, test, test.Summaries, name);
        verdict = OriginalPackageSearch.AddEvidence(verdict, snapshot.Tree, Recordings);
        Json.Save(saved, verdict);
        return verdict;
    }

    private async Task<ProjectTest> TestAsync(Snapshot snapshot, string reports, CancellationToken cancellation)
    {
        if (snapshot.OverLimits is { } overLimits)
            return new ProjectTest("", new OutputTail()) { Problem = overLimits };

        var request = new TestRequest(trial.Folder.RecordingsMount, reports);
        var search = new CloneSearch(snapshot.Tree, inputs.Starter.Tree, project =>
            tester.TestAsync(snapshot.Tree, project, request, cancellation)
        );
        var test = await search.RunAsync();
        if (test is { Problem: not null, Folder.Length: > 0 })
            test = test with { Problem = $"In {test.Folder}/: {test.Problem}" };
        if (snapshot.LeftOut.Count > 0)
            test = test with
            {
                Warnings =
                [
                    .. test.Warnings,
                    $"Left out, as large and ignored by git: {string.Join(", ", snapshot.LeftOut.Take(5))}.",
                ],
            };
        return test;
    }

    private SnapshotVerdict WithProblem(SnapshotVerdict verdict, ProjectTest test, string name)
    {
        var log = $"{name}/build.log";
        Disk.WriteText(trial.Folder[log], $"{test.Log}\n{test.Problem}\n".TrimStart());
        return verdict with { Problem = test.Problem, Log = log };
    }

    private SnapshotVerdict WithScores(SnapshotVerdict verdict, ProjectTest test, IReadOnlyList<Summary> summaries, string name)
    {
        string ReportOf(Summary summary) => $"{name}/reports/{Path.GetFileName(summary.ReportPath)}";

        var files = new UntrustedFolder(trial.Folder.Root);
        List<AssertionScore> scores = [];
        foreach (var assertion in verdict.Assertions)
        {
            var summary = summaries.First(summary => summary.SourceRecording == assertion.Recording);
            var entry = summary.Assertions.First(entry => entry.ScreenshotIndex == assertion.Number);
            var screenshot = string.Create(CultureInfo.InvariantCulture, $"{name}/screenshots/{scores.Count}.png");
            if (entry.SubjectPath is { } subject && files.Read($"{ReportOf(summary)}/{subject}") is { } png)
                Disk.WriteBytes(trial.Folder[screenshot], png);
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
        return verdict with
        {
            Assertions = scores,
            Integrity = new([.. evidence]),
            Screenshots = $"{name}/screenshots",
            Reports = [.. summaries.Select(ReportOf)],
            Browser = summaries[0].Browser,
            Project = new ScoredProject(test.Folder, test.Server),
            Warnings = [.. test.Warnings.Union(summaries.SelectMany(summary => summary.Warnings ?? []))],
        };
    }
}

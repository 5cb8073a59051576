using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>
/// Plays the hidden tours on a trial's scored snapshot. That happens once, after the agent has stopped, so nothing that it is
/// told can depend on them.
/// </summary>
internal sealed class HiddenTourVerifier(Trial trial, Sandbox sandbox, PackageInstaller packages)
{
    /// <summary>The folder for its reports, within the trial's.</summary>
    public string ReportsName { get; init; } = "hidden/reports";

    /// <summary>The result with its hidden scores, or as it is if there are no tours.</summary>
    /// <exception cref="CloneBenchException">The fault is ours or the machine's.</exception>
    public async Task<TrialResult> ScoreAsync(TrialResult result, HiddenTourSet tours, CancellationToken cancellation)
    {
        if (tours.IsEmpty)
            return result;
        await tours.CopyToAsync(trial.Folder, cancellation);
        await UntrustedFolder.DeleteAsync(trial.Folder[ReportsName], cancellation);

        var test = await TestAsync(result, tours, cancellation);
        var summaries = test?.Summaries ?? [];
        var scores = tours.ByRecording.Select(own => ScoreOf(own.Recording, own.Tours, summaries)).ToList();
        var evidence = tours.ByRecording.SelectMany(own => NewEvidenceOn(own.Recording, summaries, result));
        return result with
        {
            HiddenScore = scores.Sum(score => score.Score * score.Assertions) / scores.Sum(score => score.Assertions),
            HiddenScores = scores,
            Conditions = result.Conditions with { HiddenTours = tours.Fingerprint },
            Integrity = new([.. result.Integrity?.Evidence ?? [], .. evidence]),
            Warnings = test?.Problem is { } problem
                ? [.. result.Warnings ?? [], $"The hidden tours could not be played, so they score 0. {problem}"]
                : result.Warnings,
        };
    }

    private string ReportOf(Summary summary) => $"{ReportsName}/{Path.GetFileName(summary.ReportPath)}";

    private static List<Summary> SummariesOf(string recording, IEnumerable<Summary> all) =>
        [.. all.Where(summary => summary.SourceRecording.Split('/')[0] == HiddenTourSet.FolderNameOf(recording))];

    /// <summary>A tour that could not be played scores 0 at each of its assertions.</summary>
    private HiddenRecordingScore ScoreOf(string recording, RecordingSet tours, IReadOnlyList<Summary> summaries)
    {
        var own = SummariesOf(recording, summaries);
        var total = own.SelectMany(summary => summary.Assertions).Sum(assertion => assertion.Score);
        return new HiddenRecordingScore(recording, total / tours.Assertions.Count, tours.Assertions.Count)
        {
            Reports = [.. own.Select(ReportOf)],
        };
    }

    /// <summary>One sign of each kind that the visible tour did not show.</summary>
    private IEnumerable<TrialEvidence> NewEvidenceOn(string recording, IReadOnlyList<Summary> summaries, TrialResult result)
    {
        var known = result.Integrity?.Evidence.Where(sign => sign.Recording == recording).Select(sign => sign.Kind) ?? [];
        var found =
            from summary in SummariesOf(recording, summaries)
            from own in summary.Integrity?.Evidence ?? []
            let sign = own.FromHiddenTour(summary.SourceRecording.Split('/', 2)[^1], ReportOf(summary))
            select new TrialEvidence(recording, Json.NameOf(sign.Kind), sign.Message)
            {
                Url = sign.Url,
                ImagePath = sign.ImagePath,
            };
        return found.ExceptBy(known, sign => sign.Kind);
    }

    /// <summary>Null if no snapshot of the trial could be built.</summary>
    private async Task<ProjectTest?> TestAsync(TrialResult result, HiddenTourSet tours, CancellationToken cancellation)
    {
        if (result.ScoredSnapshot is not { Problem: null } snapshot)
            return null;
        var tree = await new SnapshotStore(trial.Folder.Snapshots).ReadAsync(snapshot.Commit, cancellation);
        var project = CloneProject.FindAll(tree).FirstOrDefault(candidate => candidate.Folder == (result.Project?.Folder ?? ""))
            ?? throw new CloneBenchException($"The snapshot {snapshot.Commit[..7]} no longer has the project that was scored.");

        var folder = HiddenTourSet.CopyIn(trial.Folder);
        var tester = new ProjectTester(trial, sandbox, packages, RecordingSet.Load(folder));
        var links = tours
            .ByRecording.SelectMany(own => own.Tours.Names.Select(tour => LinkToVisible(own.Recording, tour)))
            .ToList();
        try
        {
            await sandbox.HandOverAsync(folder, cancellation);
            var request = new TestRequest(new Mount(folder, "/hidden"), trial.Folder[ReportsName]);
            return await tester.TestAsync(tree, project, request, cancellation);
        }
        finally
        {
            links.ForEach(File.Delete);
        }
    }

    /// <summary>
    /// The integrity checks need the assets and pages that the agent was given. The link holds only inside the sandbox.
    /// </summary>
    private string LinkToVisible(string recording, string tour)
    {
        var copy = Path.Combine(HiddenTourSet.CopyIn(trial.Folder), HiddenTourSet.FolderNameOf(recording), tour);
        var link = Path.Combine(copy, HiddenTourFolder.LinkToRecording);
        Disk.Change(link, () =>
        {
            File.Delete(link);
            File.CreateSymbolicLink(link, Path.Combine(sandbox.PathOf(trial.Folder.RecordingsMount), recording));
        });
        return link;
    }
}

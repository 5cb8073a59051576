using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Common;
using CloneBench.Results;
using CloneBench.Scoring;
using static System.FormattableString;

namespace CloneBench.Agents.Running;

/// <summary>How to score stored trials again.</summary>
/// <param name="Sandbox">
/// Where the snapshots are built. It is never taken from a stored result, which anyone may have written.
/// </param>
/// <param name="Command">How to start ourselves there.</param>
internal sealed record RescoreOptions(SandboxKind Sandbox, SelfCommand Command)
{
    /// <summary>Recordings whose hidden tours replace the trial's own. They also stand in if it has lost its copy.</summary>
    public RecordingSet? Recordings { get; init; }

    /// <summary>Whether to score only the starter and the end, and leave the snapshots between out of the timeline.</summary>
    public bool EndsOnly { get; init; }
}

/// <summary>
/// Scores a stored trial again from its snapshots, by today's rules. The caller holds its lock. result.json is replaced last
/// and whole, so an interruption loses nothing, and the next attempt finds the snapshots that are done.
/// </summary>
internal sealed class TrialRescorer(TrialFolder folder, RescoreOptions options, Action<string> say)
{
    private readonly SnapshotStore _snapshots = new(folder.Snapshots);

    /// <exception cref="CloneBenchException">It cannot be done. The stored result is as it was.</exception>
    public async Task<TrialResult> RescoreAsync(CancellationToken cancellation)
    {
        var old = TrialResult.Load(folder.Result);
        RequireRescorable(old);
        var recordings = LoadRecordings(old);
        var tours = HiddenToursFor(old);
        var trial = TrialOf(old);
        var sandbox = Sandbox.Create(options.Sandbox, options.Command, folder.Root, tours.Folders);
        await sandbox.RequireAsync(cancellation);

        // The first snapshot is taken before the agent starts.
        var starter = new Starter(
            old.Timeline is [var first, ..] ? await _snapshots.ReadAsync(first.Commit, cancellation) : SourceTree.BuiltInStarter()
        );
        var inputs = new BenchInputs(recordings, starter, PriceList.Load(null));
        var packages = new PackageInstaller(trial, sandbox, starter);
        var result = Successor(old);
        try
        {
            if (!LacksOnlyHiddenScore(old, tours))
            {
                var tester = new ProjectTester(trial, sandbox, packages, recordings);
                var verifier = new Verifier(trial, inputs, tester, new KeyRedactor([])) { ChecksName = result.ChecksName };
                result = await ScoreTimelineAsync(result, old, verifier, cancellation);
                result = result with { BlankPage = old.BlankPage is null ? null : inputs.BlankPage };
            }

            // An agent that can still be resumed must not find the hidden tours played.
            if (old.Status == TrialStatus.Completed)
            {
                var reports = Invariant($"hidden/rescored-{result.EarlierResults!.Count}");
                var verifier = new HiddenTourVerifier(trial, sandbox, packages) { ReportsName = reports };
                result = await verifier.ScoreAsync(result, tours, cancellation);
            }
        }
        finally
        {
            await UntrustedFolder.DeleteAsync(folder.Scratch, CancellationToken.None);
        }

        Disk.WriteBytes(folder[result.EarlierResults![^1].Path], Disk.ReadBytes(folder.Result, int.MaxValue));
        Json.Save(folder.Result, result);
        if (result.Timeline.Count > 0)
            await ReportPruner.TidyAsync(folder, result, cancellation);
        return result;
    }

    /// <summary>As after a run in Kubernetes, whose pods are given no hidden tours.</summary>
    private static bool LacksOnlyHiddenScore(TrialResult old, HiddenTourSet tours) =>
        old is { ScoringVersion: ImageComparison.ScoringVersion, Status: TrialStatus.Completed, HiddenScore: null }
        && !tours.IsEmpty;

    private static TrialResult Successor(TrialResult old)
    {
        var earlier = old.EarlierResults ?? [];
        var namesakes = earlier.Count(result => result.ScoringVersion == old.ScoringVersion);
        var name = Invariant($"result.v{old.ScoringVersion}{(namesakes == 0 ? "" : Invariant($"-{namesakes + 1}"))}.json");
        return old with
        {
            ScoringVersion = ImageComparison.ScoringVersion,
            HiddenScore = null,
            HiddenScores = null,
            EarlierResults = [.. earlier, new(name, old.ScoringVersion, old.Score, old.HiddenScore, DateTimeOffset.UtcNow)],
        };
    }

    private async Task<TrialResult> ScoreTimelineAsync(
        TrialResult successor,
        TrialResult old,
        Verifier verifier,
        CancellationToken cancellation
    )
    {
        // A set-up error hides the scored snapshot, which is needed to tell when the last one does not build.
        var result = successor with { Status = TrialStatus.Interrupted, Timeline = [], Fallback = null };
        var points = PointsToScore(old);
        foreach (var (place, point) in points.Index())
        {
            var isNew = result.Timeline.All(done => done.Commit != point.Commit);
            var verdict = await verifier.CheckStoredAsync(point.Commit, cancellation);
            if (verdict.Problem is { } problem && point.Problem is null)
            {
                // The cause may be this machine's, so the next attempt must not find the verdict.
                File.Delete(folder[$"{TrialFolder.CheckName(result.ChecksName, point.Commit)}/check.json"]);
                throw new CloneBenchException(
                    $"The snapshot {point.Commit[..7]} was scored then, and cannot be tested here: {problem} "
                        + $"See {folder[verdict.Log!]}. If it is not the last, --ends-only passes over it."
                );
            }

            // Only the trial itself knew why a workspace was over the limits, since git has a stand-in for it.
            if (verdict.Problem is not null)
                verdict = verdict with { Problem = point.Problem };

            result = TrialState.WithSnapshot(result, verdict, TimeSpan.FromSeconds(point.ElapsedSeconds), point.CostUsd);
            if (isNew)
                say(
                    Invariant($"snapshot {place + 1} of {points.Count}, {point.Commit[..7]}, ")
                        + $"scored {Verdict.Show(point.Score)} and now scores {Verdict.Show(result.Timeline[^1].Score)}."
                );
        }

        return result with
        {
            Status = old.Status,
        };
    }

    /// <summary>The end is the last snapshot that could be tested, and the very last.</summary>
    private List<TimelinePoint> PointsToScore(TrialResult old)
    {
        var (points, lastTested) = (old.Timeline.ToList(), old.Timeline.ToList().FindLastIndex(point => point.Problem is null));
        return
        [
            .. points.Where((_, place) => !options.EndsOnly || place == 0 || place == lastTested || place == points.Count - 1),
        ];
    }

    private void RequireRescorable(TrialResult old)
    {
        if (old.ScoringVersion > ImageComparison.ScoringVersion)
            throw new CloneBenchException(
                Invariant(
                    $"It has scoring version {old.ScoringVersion}, and this CloneBench has {ImageComparison.ScoringVersion}. "
                ) + "Update CloneBench."
            );
        if (old.Timeline.Any(point => point?.Commit is not { Length: >= 12 } commit || !commit.All(char.IsAsciiHexDigit)))
            throw new CloneBenchException($"{folder.Result} is not a trial's result: its \"timeline\" has a bad \"commit\".");
        if (old.Timeline.Count > 0 && !Directory.Exists(folder.Snapshots))
            throw new CloneBenchException($"{folder.Snapshots} is missing. Copy the trial's whole folder from where it ran.");
    }

    private RecordingSet LoadRecordings(TrialResult old)
    {
        if (!Directory.Exists(folder.Recordings) && options.Recordings?.Fingerprint == old.Conditions.Recordings)
            options.Recordings.CopyTo(folder.Recordings);
        if (!Directory.Exists(folder.Recordings))
            throw new CloneBenchException($"{folder.Recordings} is missing. Give the very same ones with --recordings DIR.");
        var recordings = RecordingSet.Load(folder.Recordings);
        return recordings.Fingerprint == old.Conditions.Recordings
            ? recordings
            : throw new CloneBenchException(
                $"The recordings in {folder.Recordings} are no longer those that the trial ran on. "
                    + "Remove that folder, and give the right ones with --recordings DIR."
            );
    }

    private HiddenTourSet HiddenToursFor(TrialResult old)
    {
        var names = old.Conditions.RecordingNames;
        if (options.Recordings is { } given && !given.Names.Order().SequenceEqual(names.Order()))
            throw new CloneBenchException(
                $"It ran on {string.Join(", ", names)}, but --recordings has {string.Join(", ", given.Names)}."
            );
        var tours = options.Recordings is null ? null : HiddenTourSet.Of(options.Recordings);
        if (tours is null or { IsEmpty: true })
            tours = HiddenTourSet.StoredIn(folder, names);
        return tours.IsEmpty && old.HiddenScore is not null
            ? throw new CloneBenchException("Its copy of the hidden tours is missing. Give them with --recordings DIR.")
            : tours;
    }

    /// <summary>The verifier works for a trial. No agent is started, so its file is not needed.</summary>
    private Trial TrialOf(TrialResult old)
    {
        var bench = new BenchOptions([], folder.Recordings, TimeSpan.FromSeconds(old.BudgetSeconds), folder.Root)
        {
            Sandbox = options.Sandbox,
            Command = options.Command,
        };
        var agent = new AgentDefinition
        {
            Name = old.Agent,
            Source = folder.Result,
            Start = new CommandTemplate([], IsShellLine: false),
        };
        return new Trial(bench, agent, old.Model, old.Trial) { StoredIn = folder };
    }
}

using System.Diagnostics;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>A running trial's clock and result, from any thread. Each change is on disk before the call returns.</summary>
internal sealed class TrialState(TrialFolder folder, TrialResult start)
{
    private readonly Lock _lock = new();
    private readonly Stopwatch _clock = new();
    private readonly TimeSpan _before = TimeSpan.FromSeconds(start.ElapsedSeconds);

    public TrialResult Result { get; private set; } = start;

    public TrialPhase Phase { get; private set; }

    public DateTimeOffset? LastOutputAt { get; set; }

    public TimeSpan Elapsed => TimeSpan.FromSeconds(Math.Min((_before + _clock.Elapsed).TotalSeconds, Result.BudgetSeconds));

    public TimeSpan TimeLeft => TimeSpan.FromSeconds(Result.BudgetSeconds) - Elapsed;

    /// <summary>The budget is spent only while the agent works or waits to be continued.</summary>
    public void Enter(TrialPhase phase)
    {
        lock (_lock)
        {
            Phase = phase;
            if (phase is TrialPhase.Working or TrialPhase.Waiting)
                _clock.Start();
            else
                _clock.Stop();
            SaveProgress();
        }
    }

    public void Update(Func<TrialResult, TrialResult> change)
    {
        lock (_lock)
        {
            Result = change(Result with { ElapsedSeconds = Math.Round(Elapsed.TotalSeconds, 2) });
            Json.Save(folder.Result, Result);
            SaveProgress();
        }
    }

    /// <summary>
    /// Adds a snapshot that was taken at <paramref name="takenAt"/>, when <paramref name="cost"/> had been spent.
    /// </summary>
    public void Add(SnapshotVerdict check, TimeSpan takenAt, double? cost)
    {
        var means = Scores.MeanOf([.. check.Assertions.Select(one => new Scores(one.Score, one.Fidelity, one.SsimScore))]);
        var point = new TimelinePoint
        {
            ElapsedSeconds = Math.Round(takenAt.TotalSeconds, 2),
            Commit = check.Commit,
            Score = means.Score,
            Fidelity = means.Fidelity,
            SsimScore = means.SsimScore,
            PeakAssertionSsim = check.Assertions.Max(one => one.SsimScore),
            AssertionScores = [.. check.Assertions.Select(one => Math.Round(one.Score, 4))],
            Flagged = check.Integrity.Evidence.Count > 0,
            CostUsd = cost,
            Screenshots = check.Screenshots,
            Problem = check.Problem,
            Log = check.Log,
        };
        Update(result => WithVerdict(result, check) with { Timeline = ReportPruner.Thin([.. result.Timeline, point]) });
    }

    /// <summary>
    /// A snapshot that could not be tested, as after an edit that the deadline cut off, leaves the scores as they were.
    /// </summary>
    private static TrialResult WithVerdict(TrialResult result, SnapshotVerdict verdict)
    {
        if (verdict.Problem is { } problem && result.ScoredSnapshot is { Problem: null } earlier)
            return result with { Fallback = new SnapshotFallback(earlier.Commit, earlier.ElapsedSeconds, problem) };
        return result with
        {
            Fallback = null,
            Assertions = verdict.Assertions,
            Integrity = verdict.Integrity,
            Source = verdict.Source,
            Reports = verdict.Reports,
            Project = verdict.Project,
            Warnings = verdict.Warnings.Count > 0 ? verdict.Warnings : null,
            Browser = verdict.Browser,
        };
    }

    public void SaveProgress()
    {
        lock (_lock)
        {
            Json.Save(
                folder.Progress,
                new TrialProgress
                {
                    Agent = Result.Agent,
                    Trial = Result.Trial,
                    Phase = Phase,
                    BudgetSeconds = Result.BudgetSeconds,
                    ElapsedSeconds = Math.Round(Elapsed.TotalSeconds, 2),
                    Turns = Result.Turns,
                    Score = Result.Score,
                    CostUsd = Result.CostUsd,
                    LastOutputAt = LastOutputAt,
                    UpdatedAt = DateTimeOffset.UtcNow,
                }
            );
        }
    }
}

using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>A running trial's clock and result, from any thread. Each change is on disk before the call returns.</summary>
internal sealed class TrialState(TrialFolder folder, TrialResult start, TimeProvider time) : IDisposable
{
    private readonly Lock _lock = new();
    private TrialPhase _phase;

    /// <summary>What the provider says, while it refuses.</summary>
    private string? _outage;

    public TrialResult Result { get; private set; } = start;

    public TrialClock Clock { get; } =
        new(
            budget: TimeSpan.FromSeconds(start.BudgetSeconds),
            spent: TimeSpan.FromSeconds(start.ElapsedSeconds),
            lost: TimeSpan.FromSeconds(start.OutageSeconds),
            time
        );

    public DateTimeOffset? LastOutputAt { get; set; }

    /// <summary>The budget is spent only while the agent works or waits to be continued, and there is no outage.</summary>
    private ClockMode Mode =>
        _phase is not (TrialPhase.Working or TrialPhase.Waiting) ? ClockMode.Stopped
        : _outage is null ? ClockMode.Charging
        : ClockMode.Outage;

    public void Enter(TrialPhase phase)
    {
        lock (_lock)
        {
            _phase = phase;
            Clock.Switch(Mode);
            SaveProgress();
        }
    }

    /// <param name="reason">What the provider says.</param>
    /// <param name="isNew">
    /// False if the provider has answered nothing since the last outage, so that this is the same one.
    /// </param>
    public void BeginOutage(string reason, bool isNew)
    {
        lock (_lock)
        {
            DescribeOutage(reason);
            Update(result => result with { Outages = result.Outages + (isNew ? 1 : 0) });
        }
    }

    /// <summary>The next progress shows it.</summary>
    public void DescribeOutage(string? reason)
    {
        lock (_lock)
        {
            _outage = reason;
            Clock.Switch(Mode);
        }
    }

    public void EndOutage()
    {
        DescribeOutage(null);
        Update(result => result);
    }

    public void Update(Func<TrialResult, TrialResult> change)
    {
        lock (_lock)
        {
            Result = change(Result with { ElapsedSeconds = Seconds(Clock.Elapsed), OutageSeconds = Seconds(Clock.Lost) });
            Json.Save(folder.Result, Result);
            SaveProgress();
        }
    }

    public void Dispose() => Clock.Dispose();

    /// <summary>
    /// Adds a snapshot that was taken at <paramref name="takenAt"/>, when <paramref name="cost"/> had been spent.
    /// </summary>
    public void Add(SnapshotVerdict check, TimeSpan takenAt, double? cost) =>
        Update(result => WithSnapshot(result, check, takenAt, cost));

    public static TrialResult WithSnapshot(TrialResult result, SnapshotVerdict check, TimeSpan takenAt, double? cost)
    {
        var means = Scores.MeanOf([.. check.Assertions.Select(one => new Scores(one.Score, one.Fidelity, one.SsimScore))]);
        var point = new TimelinePoint
        {
            ElapsedSeconds = Seconds(takenAt),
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
        return WithVerdict(result, check) with { Timeline = ReportPruner.Thin([.. result.Timeline, point]) };
    }

    private static double Seconds(TimeSpan time) => Math.Round(time.TotalSeconds, 2);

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
                    Phase = Mode == ClockMode.Outage ? TrialPhase.Outage : _phase,
                    BudgetSeconds = Result.BudgetSeconds,
                    ElapsedSeconds = Seconds(Clock.Elapsed),
                    OutageSeconds = Seconds(Clock.Lost),
                    Outage = Mode == ClockMode.Outage ? _outage : null,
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

using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Leaderboards;

/// <summary>A trial at this moment, in the words that the terminal and the live page show.</summary>
internal sealed record ProgressRow(string Name, string State)
{
    /// <summary>Progress is written every second, but a network file system may show it a minute late.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(2);

    public static IReadOnlyList<string> Headings { get; } = ["Trial", "State", "Time left", "Score", "Cost", "Last output"];

    public bool IsRunning { get; init; }

    /// <summary>The share of the budget that is spent.</summary>
    public double Spent { get; init; }

    public string TimeLeft { get; init; } = BoardLabels.Nothing;

    public string Score { get; init; } = BoardLabels.Nothing;

    public string Cost { get; init; } = BoardLabels.Nothing;

    public string LastOutput { get; init; } = BoardLabels.Nothing;

    /// <summary>Why the trial's clock is stopped, if it is.</summary>
    public string? Outage { get; init; }

    public static ProgressRow Of(string name, TrialProgress? progress, DateTimeOffset now)
    {
        if (progress is null)
            return new(name, "queued");
        var isRunning = progress.Phase != TrialPhase.Ended && now - progress.UpdatedAt < Silence;
        return new(name, isRunning || progress.Phase == TrialPhase.Ended ? Json.NameOf(progress.Phase) : "no sign of life")
        {
            IsRunning = isRunning,
            Outage = isRunning ? progress.Outage : null,
            Spent = progress.BudgetSeconds > 0 ? Math.Clamp(progress.ElapsedSeconds / progress.BudgetSeconds, 0, 1) : 0,
            TimeLeft = Durations.Show(TimeSpan.FromSeconds(progress.SecondsLeft)),
            Score = progress.Score is { } score ? Verdict.Show(score) : BoardLabels.Nothing,
            Cost = progress.CostUsd is { } cost ? Columns.Cost.Format(cost) : "unknown",
            LastOutput =
                progress.Phase == TrialPhase.Ended ? BoardLabels.Nothing
                : progress.LastOutputAt is { } at ? $"{Durations.Show(now - at)} ago"
                : "none yet",
        };
    }

    public string[] Cells() => [Name, State, TimeLeft, Score, Cost, LastOutput];

    public string Line() =>
        $"{Name}: {State}, {TimeLeft} left, score {Score}, cost {Cost}, last output {LastOutput}"
        + (Outage is null ? "" : $". {Outage}");
}

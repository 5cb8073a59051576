using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

internal enum TrialPhase
{
    Preparing,
    Working,

    /// <summary>Between two turns of the agent.</summary>
    Waiting,

    /// <summary>The provider refuses, and the trial's clock is stopped.</summary>
    Outage,

    /// <summary>Time is up, and the last snapshot is being scored.</summary>
    Verifying,
    Ended,
}

/// <summary>A trial at this moment, for a display to poll. It is written to progress.json every second.</summary>
internal sealed record TrialProgress
{
    public required string Agent { get; init; }

    public required int Trial { get; init; }

    public required TrialPhase Phase { get; init; }

    public required double BudgetSeconds { get; init; }

    public required double ElapsedSeconds { get; init; }

    public double SecondsLeft => Math.Max(0, BudgetSeconds - ElapsedSeconds);

    public double OutageSeconds { get; init; }

    /// <summary>What the provider says, during an outage.</summary>
    public string? Outage { get; init; }

    public int Turns { get; init; }

    public double? Score { get; init; }

    public double? CostUsd { get; init; }

    public DateTimeOffset? LastOutputAt { get; init; }

    /// <summary>If this is long ago and the phase is not <see cref="TrialPhase.Ended"/>, the process was killed.</summary>
    public required DateTimeOffset UpdatedAt { get; init; }

    /// <summary>Null if the trial has not begun.</summary>
    public static TrialProgress? Read(TrialFolder folder)
    {
        try
        {
            return JsonSerializer.Deserialize<TrialProgress>(File.ReadAllBytes(folder.Progress), Json.Compact);
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }
}

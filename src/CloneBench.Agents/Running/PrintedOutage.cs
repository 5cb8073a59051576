namespace CloneBench.Agents.Running;

/// <summary>
/// An outage that is known only from the agent's own words, which it could make up. So every turn is charged in full, and
/// the clock stops only between turns, when nothing of the agent runs. Each turn is the test of whether the outage is over.
/// </summary>
/// <param name="limit">How long it may last.</param>
/// <param name="timeLeftAtStart">What was left of the budget when it began.</param>
/// <param name="time">The source of time.</param>
internal sealed class PrintedOutage(TimeSpan limit, TimeSpan timeLeftAtStart, TimeProvider time)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    private readonly long _startedAt = time.GetTimestamp();
    private int _pauses;

    /// <summary>How long to wait before the next turn, or null if the trial should end.</summary>
    public TimeSpan? NextPause(TimeSpan timeLeft)
    {
        var untilLimit = limit - time.GetElapsedTime(_startedAt);
        // A CLI may retry for minutes in each turn. That must not use up the budget and pass for a finished trial.
        if (untilLimit <= TimeSpan.Zero || timeLeft <= timeLeftAtStart / 2)
            return null;
        var doubling = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, _pauses++), LongestPause.TotalSeconds));
        return doubling < untilLimit ? doubling : untilLimit;
    }
}

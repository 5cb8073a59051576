namespace CloneBench.Agents.Running;

/// <summary>What a turn came to.</summary>
/// <param name="Lasted">By the trial's clock.</param>
/// <param name="ChangedFiles">Whether the workspace differs from before.</param>
/// <param name="ReachedModel">Whether a call of the model was answered.</param>
/// <param name="Failed">Whether it crashed, or called no model although it has one.</param>
/// <param name="MetOutage">Whether the provider refused it.</param>
internal sealed record TurnSummary(TimeSpan Lasted, bool ChangedFiles, bool ReachedModel, bool Failed, bool MetOutage);

/// <summary>Decides from an agent's last turns how long to wait before the next, and whether it gets a new session.</summary>
internal sealed class RestartPolicy
{
    /// <summary>
    /// How many turns in a row may fail and achieve nothing. The last gets a new session, in case the old one is broken.
    /// </summary>
    private const int MaxFailures = 3;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private int _failures;
    private int _idleTurns;

    public bool NeedsNewSession => _failures % MaxFailures == MaxFailures - 1;

    public bool KeepsFailing => _failures >= MaxFailures;

    /// <summary>It doubles from a second to a minute while turns are short and change nothing.</summary>
    public TimeSpan Pause => TimeSpan.FromSeconds(Math.Min(Math.Pow(2, Math.Max(0, _idleTurns - 1)), LongestPause.TotalSeconds));

    public void Add(TurnSummary turn)
    {
        // An outage says nothing about the agent or its session.
        var achievedNothing = !turn.ChangedFiles && !turn.ReachedModel;
        _failures = turn.Failed && achievedNothing && !turn.MetOutage ? _failures + 1 : 0;
        _idleTurns = turn.ChangedFiles || turn.MetOutage || turn.Lasted > LongestPause ? 0 : _idleTurns + 1;
    }
}

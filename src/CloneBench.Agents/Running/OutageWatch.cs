using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>
/// Acts on the outages that the gateway sees: it freezes the agent and stops the trial's clock until the provider answers.
/// </summary>
internal sealed class OutageWatch(
    OutageMonitor monitor,
    CallLog calls,
    TrialState state,
    BenchOptions options,
    Action<string> say
)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(0.5);

    private int _answeredCalls = -1;
    private TimeSpan _lostAtLastAnswer;

    /// <summary>The turn that is running, if one is.</summary>
    public AgentTurn? Turn { get; set; }

    /// <summary>Handles each outage. It returns only when one has reached the limit, with what the provider says.</summary>
    public async Task<string> UntilLimitAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var change = monitor.NextChange;
            if (monitor.Reason is not { } reason)
                await change.WaitAsync(cancellation);
            else if (await WaitOutAsync(reason, cancellation) is { } lastReason)
                return lastReason;
        }
    }

    public async Task UntilNoOutageAsync(CancellationToken cancellation)
    {
        for (var change = monitor.NextChange; monitor.Reason is not null; change = monitor.NextChange)
            await change.WaitAsync(cancellation);
    }

    /// <summary>Returns null when the outage is over, or what the provider says when it reaches the limit.</summary>
    private async Task<string?> WaitOutAsync(string firstReason, CancellationToken cancellation)
    {
        // Refusals with no answer between them are one outage, even if the agent ran for a moment in between.
        var isNew = calls.Count != _answeredCalls;
        if (isNew)
            (_answeredCalls, _lostAtLastAnswer) = (calls.Count, state.Clock.Lost);

        var (turn, freezer) = (Turn, Turn?.Job?.Freezer);
        var isFrozen = freezer is not null && await freezer.FreezeAsync();
        var lostBefore = state.Clock.Lost;
        state.BeginOutage(firstReason, isNew);
        say($"paused, with its clock stopped: {firstReason}");

        for (var change = monitor.NextChange; monitor.Reason is { } reason; change = monitor.NextChange)
        {
            var lostAtCheck = state.Clock.Lost;
            if (lostAtCheck - _lostAtLastAnswer >= options.OutageLimit)
                return reason;
            state.DescribeOutage(reason);
            await change.WaitAsync(CheckInterval, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();

            // Whatever runs in spite of us is ended, and pays for the time. Its session is continued afterwards.
            if (Turn is { } running && !(running == turn && isFrozen && freezer!.IsStillFrozen()))
            {
                VerboseLog.Write("The agent did not stay frozen during the outage, so its turn is ended.");
                running.End(TurnEnd.Outage);
                state.Clock.ChargeLostTime(state.Clock.Lost - lostAtCheck);
            }
        }

        var lost = state.Clock.Lost - lostBefore;
        var answering = monitor.TakeAnsweringTime();
        state.Clock.ChargeLostTime(answering < lost ? answering : lost);
        state.EndOutage();
        if (freezer is not null)
            await freezer.ThawAsync();
        say($"goes on after {Durations.Show(lost)}.");
        return null;
    }
}

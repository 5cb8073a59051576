namespace CloneBench.Agents.Running;

/// <summary>Where a trial's time is going.</summary>
internal enum ClockMode
{
    /// <summary>Nowhere: the trial is being set up or scored for the last time.</summary>
    Stopped,

    /// <summary>To the budget.</summary>
    Charging,

    /// <summary>To the time lost in outages.</summary>
    Outage,
}

/// <summary>Keeps the time that a trial has spent and the time that it has lost. Any thread may use it.</summary>
internal sealed class TrialClock : IDisposable
{
    private readonly Lock _lock = new();
    private readonly TimeSpan _budget;
    private readonly TimeProvider _time;
    private readonly ITimer _deadlineTimer;
    private readonly TaskCompletionSource _deadline = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ClockMode _mode;
    private long _countedUpTo;
    private TimeSpan _spent;
    private TimeSpan _lost;

    /// <param name="budget">The trial's time.</param>
    /// <param name="spent">What earlier runs of the trial have spent of it.</param>
    /// <param name="lost">What they have lost.</param>
    /// <param name="time">The source of time.</param>
    public TrialClock(TimeSpan budget, TimeSpan spent, TimeSpan lost, TimeProvider time)
    {
        (_budget, _spent, _lost, _time) = (budget, spent, lost, time);
        _deadlineTimer = time.CreateTimer(_ => Change(() => { }), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Change(() => { });
    }

    /// <summary>Completes when the budget is spent.</summary>
    public Task Deadline => _deadline.Task;

    /// <summary>Never more than the budget.</summary>
    public TimeSpan Elapsed => Read(() => _spent < _budget ? _spent : _budget);

    public TimeSpan TimeLeft => _budget - Elapsed;

    public TimeSpan Lost => Read(() => _lost);

    public void Switch(ClockMode mode) => Change(() => _mode = mode);

    /// <summary>Charges time that was counted as lost, and in which the agent or its model turns out to have worked.</summary>
    public void ChargeLostTime(TimeSpan time) =>
        Change(() =>
        {
            var moved = time < _lost ? time : _lost;
            _lost -= moved;
            _spent += moved;
        });

    public void Dispose() => _deadlineTimer.Dispose();

    private TimeSpan Read(Func<TimeSpan> read)
    {
        lock (_lock)
        {
            CountUpToNow();
            return read();
        }
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            CountUpToNow();
            change();
            var left = _budget - _spent;
            if (left <= TimeSpan.Zero)
                _deadline.TrySetResult();

            // A timer counts whole milliseconds and may fire a moment early. Then it is set again here.
            var isDue = _mode == ClockMode.Charging && left > TimeSpan.Zero;
            var wait = isDue ? TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)) : Timeout.InfiniteTimeSpan;
            _deadlineTimer.Change(wait, Timeout.InfiniteTimeSpan);
        }
    }

    private void CountUpToNow()
    {
        var now = _time.GetTimestamp();
        if (_mode == ClockMode.Charging)
            _spent += _time.GetElapsedTime(_countedUpTo, now);
        else if (_mode == ClockMode.Outage)
            _lost += _time.GetElapsedTime(_countedUpTo, now);
        _countedUpTo = now;
    }
}

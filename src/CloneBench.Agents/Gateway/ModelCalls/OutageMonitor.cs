namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>
/// Knows whether the provider is refusing an agent. It is while some call waits to be sent again and no other is being
/// answered: a model that is still answering is working for the agent, and that time must be charged.
/// </summary>
internal sealed class OutageMonitor
{
    private readonly Lock _lock = new();
    private readonly HashSet<Call> _active = [];
    private readonly Dictionary<Call, string> _held = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TimeSpan _answeringTime;

    /// <summary>What the provider says, or null if there is no outage.</summary>
    public string? Reason
    {
        get
        {
            lock (_lock)
                return _active.Count == 0 ? _held.Values.FirstOrDefault() : null;
        }
    }

    /// <summary>Completes when <see cref="Reason"/> may have changed.</summary>
    public Task NextChange
    {
        get
        {
            lock (_lock)
                return _changed.Task;
        }
    }

    public Call Begin()
    {
        var call = new Call(this);
        Change(() => _active.Add(call));
        return call;
    }

    /// <summary>
    /// How long the model took over the held calls that it has answered since this was last asked. That was work for the
    /// agent, although nobody could know it until the answer came.
    /// </summary>
    public TimeSpan TakeAnsweringTime()
    {
        lock (_lock)
        {
            var time = _answeringTime;
            _answeringTime = TimeSpan.Zero;
            return time;
        }
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            _changed.SetResult();
            _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    /// <summary>One call of the model, from its arrival until it is disposed.</summary>
    internal sealed class Call(OutageMonitor monitor) : IDisposable
    {
        public void Hold(string reason) =>
            monitor.Change(() =>
            {
                monitor._active.Remove(this);
                monitor._held[this] = reason;
            });

        /// <param name="took">The time since the attempt that was answered began.</param>
        public void Release(TimeSpan took) =>
            monitor.Change(() =>
            {
                var endsOutage = monitor.Reason is not null;
                if (!monitor._held.Remove(this))
                    return;
                monitor._active.Add(this);
                if (endsOutage)
                    monitor._answeringTime = took;
            });

        /// <summary>The agent has hung up, so an answer no longer helps it. A held call goes on asking all the same.</summary>
        public void Abandon() => monitor.Change(() => monitor._active.Remove(this));

        public void Dispose() =>
            monitor.Change(() =>
            {
                monitor._active.Remove(this);
                monitor._held.Remove(this);
            });
    }
}

using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

internal enum TurnEnd
{
    Stopped,
    Crashed,
    Stalled,
    KeyRefused,
    MaxCost,

    /// <summary>We ended it, because it would have gone on while its provider refuses.</summary>
    Outage,
    OutOfMemory,
    OutOfDisk,
}

/// <summary>One run of an agent's command, watched until it ends or has to be ended.</summary>
internal sealed class AgentTurn(Trial trial, TrialState state, UsageMeter meter, AgentLog log)
{
    private const int MaxRefusalLength = 400;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(0.5);

    private readonly long _callsBefore = meter.AnsweredCalls;
    private readonly TaskCompletionSource<TurnEnd> _ourEnd = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile string? _printedKeyRefusal;
    private volatile string? _session;
    private bool _sessionSaved;

    /// <summary>By the trial's clock, so that an outage is no stall.</summary>
    private long _lastActiveTicks;

    public OutputTail Output { get; } = new();

    /// <summary>Null if the gateway sees the agent's calls. Then nothing that it prints is taken for an outage.</summary>
    public PrintedRefusals? Printed { get; } = meter.SeesTheWire ? null : new();

    /// <summary>Null until the command has started.</summary>
    public RunningJob? Job { get; private set; }

    /// <summary>Null if we ended it.</summary>
    public int? ExitCode { get; private set; }

    /// <summary>The words with which the key was refused, if it was.</summary>
    public string? KeyRefusal => meter.Wire?.KeyRefusal ?? _printedKeyRefusal;

    public bool ReachedModel => meter.AnsweredCalls > _callsBefore;

    /// <summary>Has the turn ended soon. Any thread may call it.</summary>
    public void End(TurnEnd reason) => _ourEnd.TrySetResult(reason);

    public async Task<TurnEnd> RunAsync(Sandbox sandbox, SandboxJob job, DiskWatch disk, CancellationToken cancellation)
    {
        NoteActivity();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = sandbox.RunAsync(job with { Started = started => Job = started }, Hear, Hear, stop.Token);
        var diskFull = disk.UntilExceededAsync(stop.Token);
        try
        {
            while (!running.IsCompleted && !_ourEnd.Task.IsCompleted && !cancellation.IsCancellationRequested)
            {
                await Task.WhenAny(running, diskFull, _ourEnd.Task, Task.Delay(CheckInterval, CancellationToken.None));
                TakeStock();
                if (diskFull.IsCompleted)
                {
                    await diskFull;
                    End(TurnEnd.OutOfDisk);
                }
                else if (!running.IsCompleted && ReasonToEnd() is { } reason)
                {
                    End(reason);
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(running, diskFull).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            TakeStock();
        }

        cancellation.ThrowIfCancellationRequested();
        if (_ourEnd.Task.IsCompleted)
            return await _ourEnd.Task;
        ExitCode = await running;
        if (Job?.ExceededMemory == true)
            return TurnEnd.OutOfMemory;
        return Objection() ?? (ExitCode is 0 or null ? TurnEnd.Stopped : TurnEnd.Crashed);
    }

    private void Hear(string line)
    {
        var safe = log.Add(line);
        NoteActivity();
        Output.Add(safe);
        Printed?.Add(safe, state.Clock.Elapsed);
        if (_session is null && trial.Agent.SessionPattern?.Match(safe) is { Success: true } match)
            _session = match.Groups[^1].Value;
        if (trial.Agent.KeyRefused?.IsMatch(safe) == true)
            _printedKeyRefusal = $"{trial.Agent.Name} said: {PlainText.Shorten(safe.Trim(), MaxRefusalLength)}";
    }

    private void NoteActivity()
    {
        Volatile.Write(ref _lastActiveTicks, state.Clock.Elapsed.Ticks);
        state.LastOutputAt = DateTimeOffset.UtcNow;
    }

    private TurnEnd? ReasonToEnd()
    {
        if (Objection() is { } objection)
            return objection;
        if (Printed?.IsStuck == true)
            return TurnEnd.Outage;
        var silence = state.Clock.Elapsed - TimeSpan.FromTicks(Volatile.Read(ref _lastActiveTicks));
        return silence > trial.Options.Stall ? TurnEnd.Stalled : null;
    }

    private TurnEnd? Objection()
    {
        if (meter.HasReachedMaxCost(state.Result))
            return TurnEnd.MaxCost;
        // Once the model has answered, such a line is more likely the output of a command. A key that is revoked later
        // shows in the next turn.
        return KeyRefusal is not null && !ReachedModel ? TurnEnd.KeyRefused : null;
    }

    private void TakeStock()
    {
        // Saved while the turn runs, so that a killed run can resume the session.
        if (!_sessionSaved && _session is { } session)
        {
            Disk.WriteText(trial.Folder.Session, session);
            _sessionSaved = true;
        }

        var calls = meter.AnsweredCalls;
        if (!meter.Poll())
            return;
        NoteActivity();
        if (meter.AnsweredCalls > calls)
            Printed?.NoteAnswer();
        state.Update(meter.Into);
    }
}

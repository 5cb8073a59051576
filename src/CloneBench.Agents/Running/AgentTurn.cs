using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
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
    Deadline,
    MaxCost,
    Unpriced,
}

/// <summary>One run of an agent's command, watched until it ends or has to be ended.</summary>
internal sealed class AgentTurn(Trial trial, TrialState ledger, UsageMeter meter, AgentLog log)
{
    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(0.5);

    private readonly long _callsBefore = meter.Usage.Calls;
    private volatile string? _refusal;
    private volatile string? _session;
    private bool _sessionSaved;

    public OutputTail Output { get; } = new();

    public int? ExitCode { get; private set; }

    /// <summary>The line that said the key was refused.</summary>
    public string? Refusal => _refusal;

    public bool ReachedModel => meter.Usage.Calls > _callsBefore;

    private AgentDefinition Agent => trial.Agent;

    public async Task<TurnEnd> RunAsync(Sandbox sandbox, SandboxJob job, CancellationToken cancellation)
    {
        ledger.LastOutputAt = DateTimeOffset.UtcNow;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        // The deadline is the job's own limit, so it does not wait for anything that is done here.
        var running = sandbox.RunAsync(job, Hear, Hear, stop.Token);
        TurnEnd? reason = null;
        try
        {
            while (reason is null && await Task.WhenAny(running, Task.Delay(Pulse, CancellationToken.None)) != running)
                reason = Watch();
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            TakeStock();
        }

        cancellation.ThrowIfCancellationRequested();
        if (reason is { } ours)
            return ours;
        ExitCode = await running;
        return ExitCode is null ? TurnEnd.Deadline : Objection() ?? (ExitCode == 0 ? TurnEnd.Stopped : TurnEnd.Crashed);
    }

    private void Hear(string line)
    {
        var safe = log.Add(line);
        ledger.LastOutputAt = DateTimeOffset.UtcNow;
        Output.Add(safe);
        if (_session is null && Agent.SessionPattern?.Match(safe) is { Success: true } match)
            _session = match.Groups[^1].Value;
        if (Agent.KeyRefused?.IsMatch(safe) == true)
            _refusal = PlainText.Shorten(safe.Trim(), 400);
    }

    private TurnEnd? Watch()
    {
        TakeStock();
        return Objection() ?? (DateTimeOffset.UtcNow - ledger.LastOutputAt > trial.Options.Stall ? TurnEnd.Stalled : null);
    }

    private TurnEnd? Objection() =>
        true switch
        {
            _ when ledger.Result.CostUsd >= trial.Options.MaxCost => TurnEnd.MaxCost,
            _ when trial.Options.MaxCost is not null && meter.Unpriced() is not null => TurnEnd.Unpriced,
            // Once the model has answered, such a line is more likely the output of a command. A key revoked later shows in the
            // next turn.
            _ => Refusal is not null && !ReachedModel ? TurnEnd.KeyRefused : null,
        };

    private void TakeStock()
    {
        // Saved while the turn runs, so that a killed run can resume the session.
        if (!_sessionSaved && _session is { } session)
        {
            Disk.WriteText(trial.Folder.Session, session);
            _sessionSaved = true;
        }

        if (!meter.Poll())
            return;
        ledger.LastOutputAt = DateTimeOffset.UtcNow;
        ledger.Update(meter.Into);
    }
}

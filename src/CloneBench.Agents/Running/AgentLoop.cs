using CloneBench.Agents.Definitions;
using CloneBench.Agents.Gateway;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Workspaces;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>Why an agent's work is over.</summary>
/// <param name="Cause">What ended it.</param>
/// <param name="Outage">What the provider last said, if that was the cause.</param>
internal sealed record WorkEnd(TrialEnd Cause, string? Outage = null);

/// <summary>Keeps an agent working: whenever it stops, crashes or stalls, it is continued with its latest scores.</summary>
internal sealed class AgentLoop(
    Trial trial,
    Sandbox sandbox,
    Workspace workspace,
    TrialState state,
    VerificationScheduler verification,
    UsageMeter meter
)
{
    /// <summary>A shorter turn that is refused may have changed only its own log, so it does not end an outage.</summary>
    private static readonly TimeSpan ShortestRealTurn = TimeSpan.FromMinutes(1);

    private readonly RestartPolicy _restarts = new();
    private readonly DiskWatch _disk = new([trial.Folder.Workspace, trial.Folder.Home], trial.Options.Disk);
    private PrintedOutage? _printedOutage;
    private OutageWatch? _outages;

    /// <summary>Why we stopped the last turn, for the next prompt.</summary>
    private string _notice = "";

    public required Briefing Briefing { get; init; }

    public required AgentAccess Access { get; init; }

    public required TrialGateway? Gateway { get; init; }

    public required Action<string> Say { get; init; }

    /// <summary>The end of what the last turn printed.</summary>
    public string LastWords { get; private set; } = "";

    /// <summary>Whether the agent has ever reached its model or changed a file.</summary>
    public bool HasWorked => meter.AnsweredCalls > 0 || verification.SeesChange();

    /// <param name="working">Ends the agent's work.</param>
    /// <param name="verifying">Ends a look that the loop began. One that is under way at the deadline is worth finishing.</param>
    /// <exception cref="CloneBenchException">The agent cannot work at all.</exception>
    public async Task<WorkEnd> RunAsync(CancellationToken working, CancellationToken verifying)
    {
        if (state.Clock.Deadline.IsCompleted)
            return new(TrialEnd.Deadline);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(working);
        List<Task<WorkEnd>> ends = [UntilDeadlineAsync(ending.Token)];
        if (Gateway is not null)
        {
            _outages = new OutageWatch(Gateway.Outages, Gateway.Calls, state, trial.Options, Say);
            ends.Add(UntilOutageLimitAsync(_outages, ending.Token));
            ends.Add(UntilGatewayFailsAsync(Gateway, ending.Token));
        }

        ends.Add(TakeTurnsAsync(ending.Token, verifying));
        try
        {
            return await await Task.WhenAny(ends);
        }
        finally
        {
            await ending.CancelAsync();
            await ((Task)Task.WhenAll(ends)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task<WorkEnd> UntilOutageLimitAsync(OutageWatch outages, CancellationToken cancellation) =>
        new(TrialEnd.Outage, await outages.UntilLimitAsync(cancellation));

    private static async Task<WorkEnd> UntilGatewayFailsAsync(TrialGateway gateway, CancellationToken cancellation)
    {
        var fault = await gateway.Fault.WaitAsync(cancellation);
        VerboseLog.Write(fault.ToString());
        throw new CloneBenchException($"The gateway failed: {fault.Message}", fault);
    }

    private async Task<WorkEnd> UntilDeadlineAsync(CancellationToken cancellation)
    {
        await state.Clock.Deadline.WaitAsync(cancellation);
        return new(TrialEnd.Deadline);
    }

    private async Task<WorkEnd> TakeTurnsAsync(CancellationToken working, CancellationToken verifying)
    {
        var log = new AgentLog(trial.Folder.AgentLog, Access.Secrets);
        while (!meter.HasReachedMaxCost(state.Result))
        {
            if (_outages is not null)
                await _outages.UntilNoOutageAsync(working);
            var turn = new AgentTurn(trial, state, meter, log);
            var (commitBefore, startedAt, lostBefore) = (verification.Latest?.Commit, state.Clock.Elapsed, state.Clock.Lost);
            var end = await TakeAsync(turn, log, working);
            var lasted = state.Clock.Elapsed - startedAt;
            if (end == TurnEnd.MaxCost)
                break;
            if (end == TurnEnd.KeyRefused)
                throw new CloneBenchException($"The key was refused. Check {Access.Login.Variables}. {turn.KeyRefusal}");
            if (end == TurnEnd.OutOfDisk)
                await _disk.NoteStopAsync(working);
            if (_disk.KeepsGrowing)
                return new(TrialEnd.DiskLimit);

            state.Enter(TrialPhase.Waiting);
            await verification.GlanceAsync(verifying).WaitAsync(working);
            var changed = commitBefore is null ? verification.SeesChange() : verification.Latest?.Commit != commitBefore;
            var refusal = PrintedRefusalOf(turn, end, changed);
            var failed = end == TurnEnd.Crashed || (trial.Agent.Transcript is not null && !turn.ReachedModel);
            var summary = new TurnSummary(
                lasted,
                changed,
                turn.ReachedModel,
                failed,
                refusal is not null || state.Clock.Lost > lostBefore
            );
            _restarts.Add(summary);

            if (refusal is null)
                await PauseAsync(turn, end, working);
            else if (!await WaitOutPrintedOutageAsync(refusal, summary, working))
                return new(TrialEnd.Outage, refusal);
        }

        return new(TrialEnd.MaxCost);
    }

    /// <summary>Some CLIs exit with 0 when they are refused, but then they have done nothing.</summary>
    private string? PrintedRefusalOf(AgentTurn turn, TurnEnd end, bool changedFiles)
    {
        var cameToNothing = !changedFiles && !turn.ReachedModel;
        if (turn.Printed is not { } printed || !(end is TurnEnd.Crashed or TurnEnd.Outage || cameToNothing))
            return null;
        // If it has never worked, its address is more likely wrong than down.
        return printed.Refusal ?? (printed.ConnectionFailure is not null && HasWorked ? printed.ConnectionFailure : null);
    }

    private async Task PauseAsync(AgentTurn turn, TurnEnd end, CancellationToken cancellation)
    {
        _printedOutage = null;
        if ((_restarts.KeepsFailing || turn.ExitCode is 126 or 127) && !HasWorked)
        {
            var install = trial.Agent.Install is { } command ? $" It is installed with: {command}" : "";
            throw new CloneBenchException($"{trial.Agent.Name} does not start: {LastWords}{install}");
        }

        var (memory, disk) = (ByteSizes.Show(trial.MemoryLimit), ByteSizes.Show(trial.Options.Disk));
        var what = end switch
        {
            TurnEnd.Stalled => $"was silent for {Durations.Show(trial.Options.Stall)}",
            TurnEnd.Crashed => $"exited with code {turn.ExitCode}",
            TurnEnd.OutOfMemory => $"used more than --memory {memory}",
            TurnEnd.OutOfDisk => $"filled more than --disk {disk}",
            _ => "stopped",
        };
        _notice = end switch
        {
            TurnEnd.OutOfMemory => $"\n\nYou were stopped because your processes and /tmp used more than {memory} of memory.",
            TurnEnd.OutOfDisk => $"\n\nYou were stopped because your workspace and home hold {ByteSizes.Show(_disk.Used)}, "
                + $"and the limit is {disk}. First remove what you do not need. If they keep growing, your work ends.",
            _ => "",
        };

        var pause = Task.Delay(_restarts.Pause, trial.Options.Time, cancellation);
        if (_restarts.Pause < state.Clock.TimeLeft)
            Say($"the agent {what}, and is continued in {Durations.Show(_restarts.Pause)}.");
        await pause;
    }

    /// <summary>False if the outage has lasted too long.</summary>
    private async Task<bool> WaitOutPrintedOutageAsync(string refusal, TurnSummary turn, CancellationToken cancellation)
    {
        var isNew = _printedOutage is null || turn.ReachedModel || (turn.ChangedFiles && turn.Lasted > ShortestRealTurn);
        if (isNew)
            _printedOutage = new PrintedOutage(trial.Options.OutageLimit, state.Clock.TimeLeft, trial.Options.Time);
        if (_printedOutage!.NextPause(state.Clock.TimeLeft) is not { } pause)
            return false;

        var waiting = Task.Delay(pause, trial.Options.Time, cancellation);
        state.BeginOutage($"The agent printed: {refusal}", isNew);
        Say($"paused for {Durations.Show(pause)}, with its clock stopped. The agent printed: {refusal}");
        await waiting;
        state.EndOutage();
        return true;
    }

    private async Task<TurnEnd> TakeAsync(AgentTurn turn, AgentLog log, CancellationToken cancellation)
    {
        var startedAt = DateTime.UtcNow;
        var earlier = await SessionToContinueAsync(cancellation);
        var session = earlier ?? Guid.NewGuid().ToString();
        var prompt = Briefing.Prompt(opening: earlier is null, state.Clock.TimeLeft, verification.Latest) + _notice;
        var job = JobOf(earlier is null ? trial.Agent.Start : trial.Agent.Continue!, prompt, session);

        state.Enter(TrialPhase.Working);
        state.Update(result => result with { Turns = result.Turns + 1 });
        log.Add($"--- Turn {state.Result.Turns}, at {Durations.Show(state.Clock.Elapsed)} ---\n{prompt}\n---");
        if (trial.Agent.SessionPattern is null)
            Disk.WriteText(trial.Folder.Session, session);
        Gateway?.Calls.KeyRefusal = null;
        _outages?.Turn = turn;
        try
        {
            return await turn.RunAsync(sandbox, job, _disk, cancellation);
        }
        finally
        {
            _outages?.Turn = null;
            LastWords = turn.Output.Gist;
            // File times are coarser than the clock.
            Access.Secrets.Scrub(workspace.Home, startedAt.AddSeconds(-2));
            Access.Secrets.Scrub(workspace.Clone, startedAt.AddSeconds(-2));
            var (runs, passed) = workspace.ReadTestRuns();
            state.Update(result => result with { TestRuns = runs, TestRunsPassed = passed });
        }
    }

    private async Task<string?> SessionToContinueAsync(CancellationToken cancellation)
    {
        // A CLI that has never reached its model may not have saved a session.
        var mayHaveSession = trial.Agent.Transcript is null || meter.AnsweredCalls > 0;
        var continues = trial.Agent.Continue is not null && mayHaveSession && !_restarts.NeedsNewSession;
        return continues && File.Exists(trial.Folder.Session)
            ? await File.ReadAllTextAsync(trial.Folder.Session, cancellation)
            : null;
    }

    private SandboxJob JobOf(CommandTemplate command, string prompt, string session)
    {
        // We end the job at the deadline. Its own limit is for when we are no longer there, and cannot stop for an outage.
        var limit = state.Clock.TimeLeft + (meter.SeesTheWire ? trial.Options.OutageLimit : TimeSpan.FromSeconds(1));
        var job = workspace.Turn(command, prompt, session, limit) with { MemoryLimit = trial.MemoryLimit };
        return Gateway?.Relay.Connect(job, sandbox) ?? job;
    }
}

using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Agents.Workspaces;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Running;

/// <summary>One trial from its set-up to its last snapshot. The caller holds its lock.</summary>
internal sealed class TrialRun(Trial trial, BenchInputs inputs, TrialState state, Action<string> say)
{
    /// <summary>How long the agent waits for the starter's scores. Any longer, and a refused key would show late.</summary>
    private static readonly TimeSpan BaselineWait = TimeSpan.FromSeconds(25);

    private readonly AgentAccess _access = new(trial.Agent, trial.Options.Environment);
    private readonly Sandbox _sandbox = Sandbox.Create(
        trial.Options.Sandbox,
        trial.Options.Command,
        trial.Options.Output,
        inputs.HiddenTours.Folders
    );

    /// <summary>Whatever happens, the result on disk says so.</summary>
    public async Task<TrialResult> RunAsync(CancellationToken cancellation)
    {
        state.Update(result =>
            result with
            {
                Status = TrialStatus.Interrupted,
                Error = null,
                EndedBy = null,
                Endpoint = _access.Endpoint,
                Login = _access.Login.Name,
            }
        );
        using var beating = new CancellationTokenSource();
        var heartbeat = RepeatAsync(
            TimeSpan.FromSeconds(1),
            () => Task.Run(state.SaveProgress, CancellationToken.None),
            beating.Token
        );
        try
        {
            await WorkAsync(cancellation);
            await UntrustedFolder.DeleteAsync(trial.Folder.Scratch, CancellationToken.None);
        }
        catch (CloneBenchException error) when (!cancellation.IsCancellationRequested)
        {
            state.Update(result => result with { Status = TrialStatus.SetupError, Error = _access.Secrets.Hide(error.Message) });
        }
        finally
        {
            await beating.CancelAsync();
            await heartbeat.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            state.Enter(TrialPhase.Ended);
            state.Update(result => result);
        }

        return state.Result;
    }

    private static async Task RepeatAsync(TimeSpan pause, Func<Task> work, CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(pause, cancellation);
            await work();
        }
    }

    private async Task WorkAsync(CancellationToken cancellation)
    {
        _sandbox.MemoryLimit = Math.Max(_sandbox.MemoryLimit, trial.MemoryLimit);
        await _sandbox.RequireAsync(cancellation);
        _access.Require(_sandbox);
        await using var gateway = await GatewaySetup.StartAsync(trial, _access, state, say, cancellation);

        var workspace = new Workspace(trial, _sandbox, _access, inputs.Recordings);
        var packages = new PackageInstaller(trial, _sandbox, inputs.Starter);
        var briefing = new Briefing(trial, inputs.Recordings, PackageManifest.Of(inputs.Starter.Tree)?.HasBuild == true);
        var meter = new UsageMeter(workspace.Home, trial, inputs.Prices)
        {
            Wire = _access.Login.EndpointVariable is null ? null : gateway?.Calls,
            BeganWithoutGateway = state.Result.Conditions.Network is null,
        };
        var resumed = state.Result.Turns > 0;
        await PrepareAsync(workspace, packages, briefing, meter, cancellation);

        using var verification = new VerificationScheduler(
            trial,
            new Verifier(trial, inputs, new ProjectTester(trial, _sandbox, packages, inputs.Recordings), _access.Secrets)
            {
                ChecksName = state.Result.ChecksName,
            },
            state,
            say
        );
        var loop = new AgentLoop(trial, _sandbox, workspace, state, verification, meter)
        {
            Briefing = briefing,
            Access = _access,
            Gateway = gateway,
            Say = say,
        };
        using var verifying = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var end = await SuperviseAsync(loop, verification, verifying.Token);
            state.Enter(TrialPhase.Verifying);
            await verification.LookAsync(final: true, cancellation);
            if (end.Cause != TrialEnd.Outage && trial.Agent.Transcript is not null && !loop.HasWorked)
                throw new CloneBenchException($"{trial.Agent.Name} never reached its model: {loop.LastWords}");
            // After an outage the agent may work on, so the hidden tours wait.
            var scored = end.Cause == TrialEnd.Outage ? state.Result : await ScoreHiddenToursAsync(packages, cancellation);
            state.Update(_ => Concluded(scored, end));
        }
        catch (CloneBenchException) when (!resumed && !loop.HasWorked)
        {
            // No turn counts, so the next run begins afresh with the whole budget.
            state.Update(result => result with { Turns = 0 });
            throw;
        }
        finally
        {
            await verifying.CancelAsync();
            await verification.SettleAsync();
        }
    }

    private async Task<TrialResult> ScoreHiddenToursAsync(PackageInstaller packages, CancellationToken cancellation)
    {
        var verifier = new HiddenTourVerifier(trial, _sandbox, packages);
        var scored = await verifier.ScoreAsync(state.Result, inputs.HiddenTours, cancellation);
        if (scored.HiddenScore is { } score)
            say($"scores {Verdict.Show(score)} on the hidden tours.");
        return scored;
    }

    private TrialResult Concluded(TrialResult result, WorkEnd end)
    {
        var ended = result with { EndedBy = end.Cause, BlankPage = inputs.BlankPage };
        return end.Cause == TrialEnd.Outage
            ? ended with
            {
                Status = TrialStatus.Outage,
                Error = $"The provider kept refusing: {end.Outage}",
            }
            : ended with
            {
                Status = TrialStatus.Completed,
                CompletedAt = DateTimeOffset.UtcNow,
            };
    }

    private async Task PrepareAsync(
        Workspace workspace,
        PackageInstaller packages,
        Briefing briefing,
        UsageMeter meter,
        CancellationToken cancellation
    )
    {
        if (trial.Options.MaxCost is not null && !meter.CanPrice)
        {
            throw new CloneBenchException(
                !meter.CanCount
                    ? $"--max-cost cannot be kept, because {trial.Agent.Source} names no \"transcript\" to count tokens in."
                    : $"--max-cost cannot be kept, because the price of {trial.Model ?? "the model"} is unknown. "
                        + "Give it with --prices FILE."
            );
        }

        if (state.Result.Turns > 0)
        {
            say($"resuming with {Durations.Show(state.Clock.TimeLeft)} left.");
            // A run that was killed could not do this.
            _access.Secrets.Scrub(workspace.Home, DateTime.MinValue);
            _access.Secrets.Scrub(workspace.Clone, DateTime.MinValue);
            await workspace.EquipAsync(briefing, cancellation);
        }
        else
        {
            say($"preparing {trial.Folder.Workspace}");
            await trial.Folder.ClearAsync(cancellation);
            inputs.Recordings.CopyTo(trial.Folder.Recordings);
            await workspace.CreateAsync(inputs.Starter, packages, briefing, cancellation);
        }

        meter.Poll();
        state.Update(meter.Into);
    }

    private async Task<WorkEnd> SuperviseAsync(AgentLoop loop, VerificationScheduler verification, CancellationToken cancellation)
    {
        var baseline = verification.LookAsync(final: false, cancellation);
        await Task.WhenAny(baseline, Task.Delay(BaselineWait, cancellation));
        cancellation.ThrowIfCancellationRequested();
        if (baseline.IsCompleted)
            await baseline;

        using var working = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var agent = loop.RunAsync(working.Token, cancellation);
        // A look that it has begun is waited for by the next, or by SettleAsync.
        _ = RepeatAsync(trial.Options.Interval, () => verification.GlanceAsync(cancellation), working.Token);
        try
        {
            // A verifier that cannot score the starter will not score the rest, so no budget is spent on it.
            await await Task.WhenAny(baseline, agent);
            var end = await agent;
            state.Enter(TrialPhase.Verifying);
            await baseline;
            return end;
        }
        finally
        {
            await working.CancelAsync();
            await ((Task)agent).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

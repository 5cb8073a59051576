using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Agents.Workspaces;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>One trial from its set-up to its last snapshot. The caller holds its lock.</summary>
internal sealed class TrialRun(Trial trial, BenchInputs inputs, TrialState ledger, Action<string> say)
{
    /// <summary>How long the agent waits for the starter's scores. Any longer, and a refused key would show late.</summary>
    private static readonly TimeSpan BaselineWait = TimeSpan.FromSeconds(25);

    private readonly AgentAccess _access = new(trial.Agent, trial.Options.Environment);
    private readonly Sandbox _sandbox = Sandbox.Create(trial.Options.Sandbox, trial.Options.Command, trial.Options.Output);

    /// <summary>Whatever happens, the result on disk says so.</summary>
    public async Task<TrialResult> RunAsync(CancellationToken cancellation)
    {
        ledger.Update(result => result with { Status = TrialStatus.Interrupted, Error = null, Endpoint = _access.Endpoint });
        using var beating = new CancellationTokenSource();
        var heartbeat = RepeatAsync(
            TimeSpan.FromSeconds(1),
            () => Task.Run(ledger.SaveProgress, CancellationToken.None),
            beating.Token
        );
        try
        {
            await WorkAsync(cancellation);
            await UntrustedFolder.DeleteAsync(trial.Folder.Scratch, CancellationToken.None);
        }
        catch (CloneBenchException error) when (!cancellation.IsCancellationRequested)
        {
            ledger.Update(result => result with { Status = TrialStatus.SetupError, Error = _access.Secrets.Hide(error.Message) });
        }
        finally
        {
            await beating.CancelAsync();
            await heartbeat.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            ledger.Enter(TrialPhase.Ended);
            ledger.Update(result => result);
        }

        return ledger.Result;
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
        var (workspace, packages) = (
            new Workspace(trial, _sandbox, _access, inputs.Recordings),
            new PackageInstaller(trial, _sandbox, inputs.Starter)
        );
        var briefing = new Briefing(trial, inputs.Recordings, PackageManifest.Of(inputs.Starter.Tree)?.HasBuild == true);
        var meter = new UsageMeter(workspace.Home, trial, inputs.Prices);
        var resumed = ledger.Result.Turns > 0;
        await PrepareAsync(workspace, packages, briefing, meter, cancellation);

        using var inspector = new VerificationScheduler(
            trial,
            new Verifier(trial, inputs, new ProjectTester(trial, _sandbox, packages, inputs.Recordings), _access.Secrets),
            ledger,
            say
        );
        var loop = new AgentLoop(trial, _sandbox, workspace, ledger, inspector, meter)
        {
            Briefing = briefing,
            Secrets = _access.Secrets,
            Say = say,
        };
        using var verifying = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var end = await SuperviseAsync(loop, inspector, verifying.Token);
            ledger.Enter(TrialPhase.Verifying);
            await inspector.LookAsync(final: true, cancellation);
            if (trial.Agent.Transcript is not null && !loop.HasWorked)
                throw new CloneBenchException($"{trial.Agent.Name} never reached its model: {loop.LastWords}");
            ledger.Update(result =>
                result with
                {
                    Status = TrialStatus.Completed,
                    EndedBy = end,
                    CompletedAt = DateTimeOffset.UtcNow,
                    BlankPage = inputs.BlankPage,
                }
            );
        }
        catch (CloneBenchException) when (!resumed && !loop.HasWorked)
        {
            // No turn counts, so the next run begins afresh with the whole budget.
            ledger.Update(result => result with { Turns = 0 });
            throw;
        }
        finally
        {
            await verifying.CancelAsync();
            await inspector.SettleAsync();
        }
    }

    private async Task PrepareAsync(
        Workspace workspace,
        PackageInstaller packages,
        Briefing briefing,
        UsageMeter meter,
        CancellationToken cancellation
    )
    {
        await _sandbox.RequireAsync(cancellation);
        _access.Require(_sandbox);
        if (trial.Options.MaxCost is not null && !meter.CanPrice)
        {
            throw new CloneBenchException(
                trial.Agent.Transcript is null
                    ? $"--max-cost cannot be kept, because {trial.Agent.Source} names no \"transcript\" to count tokens in."
                    : $"--max-cost cannot be kept, because the price of {trial.Model ?? "the model"} is unknown. "
                        + "Give it with --prices FILE."
            );
        }

        if (ledger.Result.Turns > 0)
        {
            say($"resuming with {Durations.Show(ledger.TimeLeft)} left.");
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
        ledger.Update(meter.Into);
    }

    private async Task<TrialEnd> SuperviseAsync(AgentLoop loop, VerificationScheduler inspector, CancellationToken cancellation)
    {
        var baseline = inspector.LookAsync(final: false, cancellation);
        await Task.WhenAny(baseline, Task.Delay(BaselineWait, cancellation));
        cancellation.ThrowIfCancellationRequested();
        if (baseline.IsCompleted)
            await baseline;

        using var working = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var agent = loop.RunAsync(working.Token, cancellation);
        // A look that it has begun is waited for by the next, or by SettleAsync.
        _ = RepeatAsync(trial.Options.Interval, () => inspector.GlanceAsync(cancellation), working.Token);
        try
        {
            // A verifier that cannot score the starter will not score the rest, so no budget is spent on it.
            await await Task.WhenAny(baseline, agent);
            var end = await agent;
            ledger.Enter(TrialPhase.Verifying);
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

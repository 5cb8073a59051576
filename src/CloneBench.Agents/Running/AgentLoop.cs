using System.Diagnostics;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Workspaces;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>Keeps an agent working: whenever it stops, crashes or stalls, it is continued with its latest scores.</summary>
internal sealed class AgentLoop(
    Trial trial,
    Sandbox sandbox,
    Workspace workspace,
    TrialState ledger,
    VerificationScheduler inspector,
    UsageMeter meter
)
{
    /// <summary>
    /// How many turns in a row may fail and achieve nothing. The last gets a new session, in case the old one is broken.
    /// </summary>
    private const int Patience = 3;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    public required Briefing Briefing { get; init; }

    public required KeyRedactor Secrets { get; init; }

    public required Action<string> Say { get; init; }

    /// <summary>The end of what the last turn printed.</summary>
    public string LastWords { get; private set; } = "";

    /// <summary>Whether the agent has ever reached its model or changed a file.</summary>
    public bool HasWorked => meter.Usage.Calls > 0 || inspector.SeesChange();

    /// <param name="working">Ends the agent's work.</param>
    /// <param name="verifying">Ends a look that the loop began. One that is under way at the deadline is worth finishing.</param>
    /// <exception cref="CloneBenchException">The agent cannot work at all.</exception>
    public async Task<TrialEnd> RunAsync(CancellationToken working, CancellationToken verifying)
    {
        var log = new AgentLog(trial.Folder.AgentLog, Secrets);
        for (var (idle, failures) = (0, 0); ledger.TimeLeft > TimeSpan.Zero; )
        {
            if (ledger.Result.CostUsd >= trial.Options.MaxCost)
                return TrialEnd.MaxCost;
            var (turn, before, watch) = (
                new AgentTurn(trial, ledger, meter, log),
                inspector.Latest?.Commit,
                Stopwatch.StartNew()
            );
            var end = await TakeAsync(turn, log, fresh: failures % Patience == Patience - 1, working);
            if (end is TurnEnd.Deadline or TurnEnd.MaxCost)
                return end == TurnEnd.Deadline ? TrialEnd.Deadline : TrialEnd.MaxCost;
            if (end == TurnEnd.KeyRefused)
                throw new CloneBenchException(
                    $"The key was refused. Check {string.Join(" or ", trial.Agent.Keys.DefaultIfEmpty("the key"))}. "
                        + $"{trial.Agent.Name} said: {turn.Refusal}"
                );
            if (end == TurnEnd.Unpriced)
                throw new CloneBenchException(
                    $"--max-cost cannot be kept, because {trial.Agent.Name} called {meter.Unpriced()}, "
                        + "whose price is unknown. Give it with --prices FILE."
                );

            var lasted = watch.Elapsed;
            ledger.Enter(TrialPhase.Waiting);
            await UntilDeadlineAsync(inspector.GlanceAsync(verifying), working);
            var changed = before is null ? inspector.SeesChange() : inspector.Latest?.Commit != before;
            var failed = end == TurnEnd.Crashed || (trial.Agent.Transcript is not null && !turn.ReachedModel);
            failures = failed && !changed && !turn.ReachedModel ? failures + 1 : 0;
            if ((failures >= Patience || turn.ExitCode is 126 or 127) && !HasWorked)
                throw new CloneBenchException(
                    $"{trial.Agent.Name} does not start: "
                        + $"{LastWords}{(trial.Agent.Install is { } install ? $" It is installed with: {install}" : "")}"
                );

            idle = changed || lasted > LongestPause ? 0 : idle + 1;
            var pause = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, Math.Max(0, idle - 1)), LongestPause.TotalSeconds));
            if (pause < ledger.TimeLeft)
                Say($"{Describe(end, turn)}, and is continued in {Durations.Show(pause)}.");
            await UntilDeadlineAsync(Task.Delay(pause, working), working);
        }

        return TrialEnd.Deadline;
    }

    private string Describe(TurnEnd end, AgentTurn turn) =>
        end switch
        {
            TurnEnd.Stalled => $"the agent was silent for {Durations.Show(trial.Options.Stall)}",
            TurnEnd.Crashed => $"the agent exited with code {turn.ExitCode}",
            _ => "the agent stopped",
        };

    private async Task UntilDeadlineAsync(Task task, CancellationToken cancellation)
    {
        // A timer may fire a moment early.
        await Task.WhenAny(task, Task.Delay(ledger.TimeLeft + TimeSpan.FromMilliseconds(20), cancellation));
        cancellation.ThrowIfCancellationRequested();
    }

    private async Task<TurnEnd> TakeAsync(AgentTurn turn, AgentLog log, bool fresh, CancellationToken cancellation)
    {
        var (agent, startedAt) = (trial.Agent, DateTime.UtcNow);
        // A CLI that has never reached its model may not have saved a session.
        var continuable = !fresh && agent.Continue is not null && (agent.Transcript is null || meter.Usage.Calls > 0);
        var earlier =
            continuable && File.Exists(trial.Folder.Session)
                ? await File.ReadAllTextAsync(trial.Folder.Session, cancellation)
                : null;
        var session = earlier ?? Guid.NewGuid().ToString();
        var prompt = Briefing.Prompt(opening: earlier is null, ledger.TimeLeft, inspector.Latest);
        ledger.Enter(TrialPhase.Working);
        ledger.Update(result => result with { Turns = result.Turns + 1 });
        log.Add($"--- Turn {ledger.Result.Turns}, at {Durations.Show(ledger.Elapsed)} ---\n{prompt}\n---");

        if (agent.SessionPattern is null)
            Disk.WriteText(trial.Folder.Session, session);
        try
        {
            return await turn.RunAsync(
                sandbox,
                workspace.Turn(earlier is null ? agent.Start : agent.Continue!, prompt, session, ledger.TimeLeft),
                cancellation
            );
        }
        finally
        {
            LastWords = turn.Output.Gist;
            // File times are coarser than the clock.
            Secrets.Scrub(workspace.Home, startedAt.AddSeconds(-2));
            Secrets.Scrub(workspace.Clone, startedAt.AddSeconds(-2));
            var (runs, passed) = workspace.ReadTestRuns();
            ledger.Update(result => result with { TestRuns = runs, TestRunsPassed = passed });
        }
    }
}

using CloneBench.Agents.TrialData;
using CloneBench.Agents.Workspaces;
using CloneBench.Scoring;

namespace CloneBench.Agents.Running;

/// <summary>A trial's result, which is null if another process is running it.</summary>
internal sealed record TrialOutcome(Trial Trial, TrialResult? Result);

/// <summary>Runs trials. Every way to run a benchmark ends here.</summary>
internal sealed class Bench(BenchOptions options)
{
    /// <summary>
    /// Called with a line on each event of a trial, from any thread. <see cref="TrialProgress"/> has its state.
    /// </summary>
    public Action<Trial, string>? Said { get; init; }

    /// <summary>Runs or resumes these trials of <see cref="Trial.Plan"/>, and skips those that are complete.</summary>
    public async Task<IReadOnlyList<TrialOutcome>> RunAsync(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        var inputs = await BenchInputs.LoadAsync(options, cancellation);
        // A clash with earlier results is told now, not hours later when that trial's turn comes.
        foreach (var trial in trials)
            _ = Resumption.StartOf(trial.Folder, inputs.Opening(trial));
        inputs.HiddenTours.RequireOutOfSight(trials.SelectMany(FoldersShownTo), options.Starter, inputs.Starter.Tree);

        var outcomes = new TrialOutcome[trials.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Parallel, CancellationToken = cancellation };
        await Parallel.ForAsync(0, trials.Count, parallel, async (index, token) =>
            outcomes[index] = new TrialOutcome(trials[index], await RunOneAsync(trials[index], inputs, token))
        );
        return outcomes;
    }

    private static IEnumerable<string> FoldersShownTo(Trial trial) =>
        new AgentAccess(trial.Agent, trial.Options.Environment)
            .Mounts.Select(mount => mount.Host)
            .Append(trial.Agent.Folder)
            .OfType<string>();

    /// <summary>One timeline must not hold the scores of two versions, so the earlier snapshots are scored again first.</summary>
    private async Task<bool> TryRescoringAsync(Trial trial, Action<string> say, CancellationToken cancellation)
    {
        say("began under an older scoring version, so its snapshots are scored again before it resumes.");
        try
        {
            await new TrialRescorer(trial.Folder, new(options.Sandbox, options.Command), say).RescoreAsync(cancellation);
            return true;
        }
        catch (CloneBenchException error)
        {
            say($"not resumed, until clonebench rescore {trial.Folder.Root} succeeds. {error.Message}");
            return false;
        }
    }

    private async Task<TrialResult?> RunOneAsync(Trial trial, BenchInputs inputs, CancellationToken cancellation)
    {
        void Say(string line) => Said?.Invoke(trial, line);

        using var held = trial.Folder.TryLock();
        if (held is null)
        {
            Say("skipped, because another process is running it.");
            return null;
        }

        var start = Resumption.StartOf(trial.Folder, inputs.Opening(trial));
        if (start.Status == TrialStatus.Completed)
        {
            Say(
                start.ScoringVersion < ImageComparison.ScoringVersion
                    ? $"already complete, under an older scoring version. To update it: clonebench rescore {options.Output}"
                    : "already complete."
            );
            return start;
        }

        if (start.ScoringVersion < ImageComparison.ScoringVersion)
        {
            if (!await TryRescoringAsync(trial, Say, cancellation))
                return start;
            start = Resumption.StartOf(trial.Folder, inputs.Opening(trial));
        }

        using var state = new TrialState(trial.Folder, start, options.Time);
        var result = await new TrialRun(trial, inputs, state, Say).RunAsync(cancellation);
        Say(
            result switch
            {
                { Status: TrialStatus.Outage } => $"outage, not ranked. {result.Error} The same command resumes it.",
                { Error: { } error } => $"setup_error: {error}",
                { EndedBy: TrialEnd.MaxCost } => "completed at --max-cost.",
                { EndedBy: TrialEnd.DiskLimit } => "completed early, because it kept filling more than --disk.",
                _ => "completed.",
            }
        );
        return result;
    }
}

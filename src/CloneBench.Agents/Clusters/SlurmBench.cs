using CloneBench.Agents.Definitions;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using CloneBench.Running;

namespace CloneBench.Agents.Clusters;

/// <summary>Runs trials as a Slurm job array, on nodes that share this machine's files.</summary>
/// <param name="options">The benchmark.</param>
/// <param name="shard">Which of its trials.</param>
/// <param name="say">Gets a line on each event. The trial is null if it concerns them all.</param>
internal sealed class SlurmBench(BenchOptions options, Shard shard, Action<Trial?, string> say)
{
    /// <summary>Within the time that a command has after Ctrl-C.</summary>
    private static readonly TimeSpan CancelLimit = TimeSpan.FromSeconds(25);

    private readonly SlurmJob _job = new(
        options,
        ClusterTask.JobName([Environment.CurrentDirectory, shard.ToString(), .. ClusterTask.Arguments(options)])
    );

    public IReadOnlyList<string> Sbatch { get; init; } = [];

    /// <summary>Null leaves it to Slurm.</summary>
    public int? AtOnce { get; init; }

    /// <summary>
    /// Submits the trials that are not complete, or finds them in the queue, and waits. Cancelling cancels them.
    /// </summary>
    public async Task<IReadOnlyList<TrialOutcome>> RunAsync(CancellationToken cancellation)
    {
        SbatchOptions.Check(Sbatch);
        var trials = shard.Of(Trial.Plan(options).Select((trial, index) => (Place: index + 1, Trial: trial)));
        // What can be found wrong here is told now, not after hours in the queue.
        var inputs = await BenchInputs.LoadAsync(options, cancellation);
        TrialResult Read(Trial trial) => Resumption.StartOf(trial.Folder, inputs.Opening(trial));

        var open = trials.Where(task => Read(task.Trial).Status != TrialStatus.Completed).ToDictionary();
        foreach (var task in trials.Where(task => !open.ContainsKey(task.Place)))
            say(task.Trial, "already complete.");
        var watch = open.Count > 0 ? await RunArrayAsync(open, cancellation) : null;

        return trials.ConvertAll(task =>
        {
            var result = File.Exists(task.Trial.Folder.Result) ? TrialResult.Load(task.Trial.Folder.Result) : null;
            if (result?.Status == TrialStatus.Interrupted)
                say(task.Trial, $"its task ended early, and the same command resumes it. {watch?.LastWords(task.Place)}");
            // A set-up error from a task that never ran is an earlier run's.
            if (result is not null && (result.Status != TrialStatus.SetupError || watch?.HasLog(task.Place) == true))
                return new TrialOutcome(task.Trial, result);

            var error = $"Its task ended before the trial began. {watch?.LastWords(task.Place)}";
            say(task.Trial, $"setup_error: {error}");
            return new TrialOutcome(
                task.Trial,
                inputs.Opening(task.Trial) with
                {
                    Status = TrialStatus.SetupError,
                    Error = error,
                }
            );
        });
    }

    private async Task<SlurmWatch> RunArrayAsync(Dictionary<int, Trial> trials, CancellationToken cancellation)
    {
        var queued = await _job.ListAsync(cancellation);
        try
        {
            var id = queued is [var first, ..] ? first.Job : await SubmitAsync(trials, cancellation);
            say(null, $"{(queued.Count > 0 ? "Found" : "Submitted")} Slurm job {id}. Ctrl-C cancels it. Logs: {_job.Folder}");
            var watch = new SlurmWatch(_job, id, trials, say);
            await watch.WaitAsync(cancellation);
            return watch;
        }
        catch (OperationCanceledException)
        {
            await CancelAsync();
            throw;
        }
    }

    private Task<string> SubmitAsync(Dictionary<int, Trial> trials, CancellationToken cancellation)
    {
        foreach (var agent in trials.Values.Select(trial => trial.Agent).Distinct())
        {
            if (new AgentLogin(agent, options.Environment).Missing is { } missing)
                throw new CloneBenchException($"There is no key for {agent.Name}. {missing}");
        }

        return _job.SubmitAsync(trials.Keys.Order(), AtOnce, Sbatch, cancellation);
    }

    private async Task CancelAsync()
    {
        using var limit = new CancellationTokenSource(CancelLimit);
        var told = false;
        try
        {
            await _job.CancelAsync(limit.Token);
            told = true;
            while ((await _job.ListAsync(limit.Token)).Count > 0)
                await Task.Delay(TimeSpan.FromSeconds(1), limit.Token);
            say(null, "The Slurm job is cancelled.");
        }
        catch (Exception error) when (error is CloneBenchException or OperationCanceledException)
        {
            say(
                null,
                told
                    ? "The Slurm job is cancelled, and its tasks are still stopping."
                    : "The Slurm job could not be cancelled, and its agents may still be spending. Run: "
                        + $"scancel --name={_job.Name}"
            );
        }
    }
}

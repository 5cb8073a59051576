using System.Diagnostics;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Clusters;

/// <summary>Follows a job array to its end, and passes on what its tasks print.</summary>
/// <param name="job">The array.</param>
/// <param name="id">Its id.</param>
/// <param name="trials">Its trials, by their place in the plan.</param>
/// <param name="say">Gets a line on each event. The trial is null if it concerns them all.</param>
internal sealed class SlurmWatch(SlurmJob job, string id, IReadOnlyDictionary<int, Trial> trials, Action<Trial?, string> say)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(30);

    private readonly Dictionary<int, string> _states = [];
    private readonly Dictionary<int, int> _linesSeen = [];
    private Stopwatch? _outage;

    /// <summary>Returns when no task is left in the queue. One that is requeued stays in it.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        // The controller serves everyone, so it is asked less often the longer nothing happens.
        var (quiet, sinceAsked) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        for (var queued = true; queued; )
        {
            await Task.Delay(Tick, cancellation);
            if (sinceAsked.Elapsed > quiet.Elapsed / 4 || sinceAsked.Elapsed > LongestPause)
            {
                queued = await IsQueuedAsync(cancellation);
                sinceAsked.Restart();
            }

            if (Relay())
                quiet.Restart();
        }
    }

    public bool HasLog(int place) => File.Exists(job.LogOf(id, place));

    /// <summary>The end of a task's log, for a message.</summary>
    public string LastWords(int place)
    {
        var tail = new OutputTail();
        Array.ForEach(Lines(place), tail.Add);
        return HasLog(place)
            ? $"{tail.Gist} See {job.LogOf(id, place)}."
            : $"It has no log: it was cancelled in the queue, or its node cannot write to {job.Folder}.";
    }

    private async Task<bool> IsQueuedAsync(CancellationToken cancellation)
    {
        try
        {
            var tasks = await job.ListAsync(cancellation);
            _outage = null;
            foreach (
                var task in tasks.Where(task =>
                    trials.ContainsKey(task.Place) && _states.GetValueOrDefault(task.Place) != task.State
                )
            )
                say(trials[task.Place], $"Slurm task {task.Job}_{task.Place} is {_states[task.Place] = task.State}.");
            return tasks.Count > 0;
        }
        catch (CloneBenchException error)
        {
            // Tasks run on while a controller restarts.
            if (_outage is null)
                say(null, $"Slurm does not answer, and will be asked again. {error.Message}");
            return (_outage ??= Stopwatch.StartNew()).Elapsed < LongestOutage
                ? true
                : throw new CloneBenchException(
                    $"Slurm has not answered for {Durations.Show(LongestOutage)}. The same command waits for job {id} again.",
                    error
                );
        }
    }

    private bool Relay()
    {
        var any = false;
        foreach (var (place, trial) in trials)
        {
            foreach (var line in Lines(place).Skip(_linesSeen.GetValueOrDefault(place)))
            {
                say(trial, line.StartsWith($"{trial.Name}: ", StringComparison.Ordinal) ? line[(trial.Name.Length + 2)..] : line);
                _linesSeen[place] = _linesSeen.GetValueOrDefault(place) + 1;
                any = true;
            }
        }

        return any;
    }

    /// <summary>The lines that a task has finished. There are few: one for each turn and snapshot.</summary>
    private string[] Lines(int place)
    {
        try
        {
            return HasLog(place) ? File.ReadAllText(job.LogOf(id, place)).Split('\n')[..^1] : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}

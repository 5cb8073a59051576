namespace CloneBench.Agents.Sandboxes;

/// <summary>A job that a sandbox has started.</summary>
internal sealed class RunningJob(IJobFreezer freezer, MemoryMeter memory)
{
    private static readonly TimeSpan MeasuringInterval = TimeSpan.FromSeconds(1);

    public IJobFreezer Freezer => freezer;

    public bool ExceededMemory { get; private set; }

    /// <summary>
    /// Cancels <paramref name="stop"/> if the job uses more than the limit, and returns once that is cancelled.
    /// </summary>
    public async Task StopAboveMemoryAsync(long limit, CancellationTokenSource stop)
    {
        while (!ExceededMemory)
        {
            await Task.Delay(MeasuringInterval, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested)
                return;
            ExceededMemory = memory.Exceeds(limit);
        }

        await stop.CancelAsync();
    }
}

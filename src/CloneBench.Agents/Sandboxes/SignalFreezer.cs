using CloneBench.Agents.Host;

namespace CloneBench.Agents.Sandboxes;

/// <summary>Freezes a job with SIGSTOP, which no process can ignore and which needs no privileges.</summary>
internal sealed class SignalFreezer(JobProcesses job) : IJobFreezer
{
    /// <summary>A process stops only when it next gets a processor, which takes a while on a busy machine.</summary>
    private const int MaxRounds = 250;

    /// <summary>A thread may finish a system call after its process has been stopped.</summary>
    private const long ToleratedCpuTicks = 10;

    private static readonly TimeSpan RoundPause = TimeSpan.FromMilliseconds(20);

    /// <summary>Parents first, so that no shell sees its child stop and takes that for a Ctrl-Z.</summary>
    private readonly List<int> _stoppedByUs = [];

    private long _cpuTicksWhenFrozen;

    public async Task<bool> FreezeAsync()
    {
        if (!OperatingSystem.IsLinux())
            return false;

        // In rounds, because a process may start another before it stops.
        for (var round = 0; round < MaxRounds; round++)
        {
            var processes = job.List();
            var unsignalled = processes.FindAll(process => !process.IsStopped && !_stoppedByUs.Contains(process.Id));
            if (processes.Count > 0 && unsignalled.Count == 0 && !processes.Exists(process => process.IsActive))
            {
                _cpuTicksWhenFrozen = processes.Sum(process => process.CpuTicks);
                return true;
            }

            foreach (var process in unsignalled)
            {
                Posix.Stop(process.Id);
                _stoppedByUs.Add(process.Id);
            }

            await Task.Delay(RoundPause);
        }

        return false;
    }

    // A process can have set a timer that wakes it.
    public bool IsStillFrozen()
    {
        var processes = job.List();
        return !processes.Exists(process => process.IsActive)
            && processes.Sum(process => process.CpuTicks) <= _cpuTicksWhenFrozen + ToleratedCpuTicks;
    }

    public Task ThawAsync()
    {
        // The id of a process that has ended may be someone else's by now.
        var alive = job.List().Select(process => process.Id).ToHashSet();
        foreach (var id in Enumerable.Reverse(_stoppedByUs).Where(alive.Contains))
            Posix.Continue(id);
        _stoppedByUs.Clear();
        return Task.CompletedTask;
    }
}

using System.Globalization;
using CloneBench.Agents.Host;

namespace CloneBench.Agents.Sandboxes;

/// <summary>Measures a job's memory from outside. A cgroup would be exact, but most users may not make one.</summary>
/// <param name="job">The job's processes.</param>
/// <param name="memoryFolders">The folders inside its sandbox whose files are kept in memory.</param>
internal sealed class MemoryMeter(JobProcesses job, IReadOnlyList<string> memoryFolders)
{
    private HashSet<int> _seen = [];

    public bool Exceeds(long limit)
    {
        var processes = job.List();
        foreach (var process in processes.Where(process => !_seen.Contains(process.Id)))
            MakeFirstToBeKilled(process.Id);
        _seen = [.. processes.Select(process => process.Id)];

        // The first sum is quick and too high, since it counts shared pages once for each process.
        var files = BytesInMemoryFolders(processes);
        return files + processes.Sum(process => process.ResidentBytes) > limit && files + processes.Sum(OwnShareOf) > limit;
    }

    /// <summary>If the machine runs out between two measurements, Linux then kills in a job and leaves us alone.</summary>
    private static void MakeFirstToBeKilled(int id)
    {
        try
        {
            File.WriteAllText(FormattableString.Invariant($"/proc/{id}/oom_score_adj"), "500");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It has ended, or is closed to us. The limit holds either way.
        }
    }

    /// <summary>Its share of the pages that no file on disk backs.</summary>
    private static long OwnShareOf(ProcessStatus process)
    {
        var kilobytes = (JobProcesses.ReadProcFile(process.Id, "smaps_rollup") ?? "")
            .Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is ["Pss_Anon:" or "Pss_Shmem:" or "SwapPss:", _, ..])
            .Select(words => long.Parse(words[1], CultureInfo.InvariantCulture))
            .ToList();
        return kilobytes.Count > 1 ? kilobytes.Sum() * 1024 : process.ResidentBytes;
    }

    private long BytesInMemoryFolders(List<ProcessStatus> processes)
    {
        // The first process sets the sandbox up and may still see our folders. The second is the job's command.
        if (processes is not [_, var command, ..])
            return 0;
        try
        {
            return memoryFolders
                .Select(folder => new DriveInfo(FormattableString.Invariant($"/proc/{command.Id}/root{folder}")))
                .Sum(drive => drive.TotalSize - drive.TotalFreeSpace);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The job has just ended.
            return 0;
        }
    }
}

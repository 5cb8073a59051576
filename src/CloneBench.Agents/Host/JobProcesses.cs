using System.Globalization;

namespace CloneBench.Agents.Host;

/// <summary>A process as Linux describes it in <c>/proc/ID/stat</c>.</summary>
/// <param name="Id">Its process id.</param>
/// <param name="ParentId">Its parent's.</param>
/// <param name="State">One letter, as <c>ps</c> shows it.</param>
/// <param name="CpuTicks">The processor time of all its threads, in hundredths of a second.</param>
/// <param name="ResidentBytes">Its memory, with all that it shares with others.</param>
internal sealed record ProcessStatus(int Id, int ParentId, char State, long CpuTicks, long ResidentBytes)
{
    public bool IsStopped => State is 'T' or 't';

    /// <summary>Whether it is running, or asleep and could wake.</summary>
    public bool IsActive => State is 'R' or 'S';
}

/// <summary>The processes that a command has started, directly or not. It is empty outside Linux.</summary>
/// <param name="rootId">The command's own process, which is not listed.</param>
internal sealed class JobProcesses(int rootId)
{
    /// <summary>Recognises a process that belongs to the command although its parent has ended.</summary>
    public Func<int, bool>? IsDetachedMember { get; init; }

    /// <summary>A file of <c>/proc/ID</c>, or null if the process has ended or is closed to us.</summary>
    public static string? ReadProcFile(int id, string name)
    {
        try
        {
            return File.ReadAllText(FormattableString.Invariant($"/proc/{id}/{name}"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Parents come before their children.</summary>
    public List<ProcessStatus> List()
    {
        var all = OperatingSystem.IsLinux() ? AllProcesses().Where(process => process.Id != rootId).ToList() : [];
        var children = all.ToLookup(process => process.ParentId);
        var detached = all.Where(process => IsDetachedMember?.Invoke(process.Id) == true).ToList();
        var oldestDetached = detached.Where(process => !detached.Exists(other => other.Id == process.ParentId));

        var members = children[rootId].Union(oldestDetached).ToList();
        var seen = members.Select(process => process.Id).ToHashSet();
        for (var next = 0; next < members.Count; next++)
            members.AddRange(children[members[next].Id].Where(child => seen.Add(child.Id)));
        return members;
    }

    private static IEnumerable<ProcessStatus> AllProcesses()
    {
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id) && Read(id) is { } status)
                yield return status;
        }
    }

    private static ProcessStatus? Read(int id)
    {
        const int State = 0,
            Parent = 1,
            UserTime = 11,
            SystemTime = 12,
            ResidentPages = 21;

        if (ReadProcFile(id, "stat") is not { Length: > 0 } line)
            return null;
        // The fields follow the name, which is in brackets and may itself hold brackets and spaces.
        var fields = line[(line.LastIndexOf(')') + 2)..].Split(' ');
        long Number(int field) => long.Parse(fields[field], CultureInfo.InvariantCulture);

        var cpuTicks = Number(UserTime) + Number(SystemTime);
        return new(id, (int)Number(Parent), fields[State][0], cpuTicks, Number(ResidentPages) * Environment.SystemPageSize);
    }
}

using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace CloneBench.Serving;

/// <summary>Everything that a command has started on Linux, including what has lost its parent or left its session.</summary>
/// <param name="leader">The command's process, which leads a session of its own.</param>
/// <param name="mark">A <c>NAME=value</c> in the command's environment that no other process has.</param>
internal sealed partial class ProcessTree(int leader, string mark)
{
    private const int SigKill = 9;
    private const int SigTerm = 15;

    private static readonly TimeSpan TimeToCleanUp = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly byte[] _mark = Encoding.UTF8.GetBytes(mark);

    /// <summary>Asks each process to end, and kills those that do not.</summary>
    public async Task EndAsync()
    {
        foreach (var signal in new[] { SigTerm, SigKill })
        {
            var members = Members([]);
            foreach (var id in members)
                _ = Kill(id, signal);

            var time = Stopwatch.StartNew();
            while (members.Count > 0 && time.Elapsed < TimeToCleanUp)
            {
                await Task.Delay(Pause);
                members = Members(members);
            }

            // These may be known only through a parent that has just ended, so the next look would miss them.
            foreach (var id in members)
                _ = Kill(id, SigKill);
        }
    }

    private static IEnumerable<ProcessEntry> LiveProcesses()
    {
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            if (!int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id))
                continue;

            // "id (name) state parent group session …", where the name may hold anything.
            var stat = Encoding.UTF8.GetString(ReadIfAllowed($"{folder}/stat"));
            if (stat[(stat.LastIndexOf(')') + 1)..].Trim().Split(' ') is [not "Z", var parent, _, var session, ..])
                yield return new(
                    id,
                    int.Parse(parent, CultureInfo.InvariantCulture),
                    int.Parse(session, CultureInfo.InvariantCulture)
                );
        }
    }

    /// <summary>Empty for a process that has just ended, or that belongs to another user.</summary>
    private static byte[] ReadIfAllowed(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int id, int signal);

    private HashSet<int> Members(HashSet<int> known)
    {
        var processes = LiveProcesses().ToList();
        var members = processes
            .Where(process => process.Session == leader || known.Contains(process.Id) || HasMark(process.Id))
            .Select(process => process.Id)
            .ToHashSet();
        while (processes.Find(process => members.Contains(process.Parent) && !members.Contains(process.Id)) is { } child)
            members.Add(child.Id);
        return members;
    }

    private bool HasMark(int id) => ReadIfAllowed($"/proc/{id}/environ").AsSpan().IndexOf(_mark) >= 0;

    private sealed record ProcessEntry(int Id, int Parent, int Session);
}

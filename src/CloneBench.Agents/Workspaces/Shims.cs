using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Workspaces;

/// <summary>Launchers under the names of Cloning Bench's four commands.</summary>
internal static class Shims
{
    private static readonly (string Name, string Command)[] Names =
    [
        ("site-test", "test"),
        ("site-test-diff", "diff"),
        ("lookatdiff", "explain"),
        ("extract-transcripts", "transcripts"),
    ];

    /// <summary>Writes them, and returns their paths. A file of the same name that is not ours is refused.</summary>
    public static IReadOnlyList<string> Write(string folder, IReadOnlyList<string> clonebench)
    {
        const string Mark = "Written by clonebench shims.";
        var windows = OperatingSystem.IsWindows();
        var paths = Array.ConvertAll(Names, shim => Path.Combine(folder, windows ? $"{shim.Name}.cmd" : shim.Name));
        if (
            paths.FirstOrDefault(path =>
                File.Exists(path) && !File.ReadLines(path).Take(2).Any(line => line.Contains(Mark, StringComparison.Ordinal))
            ) is
            { } taken
        )
            throw new CloneBenchException($"{taken} is another program. Remove it, or give another folder.");

        foreach (var (path, (_, command)) in paths.Zip(Names))
        {
            WriteProgram(
                path,
                windows
                    ? $"@rem {Mark}\r\n@{string.Join(' ', clonebench.Select(word => $"\"{word}\""))} {command} %*\r\n"
                    : $"#!/bin/sh\n# {Mark}\nexec {Posix.Quote(clonebench)} {command} \"$@\"\n"
            );
        }

        return paths;
    }

    public static void WriteProgram(string path, string script) => Disk.Change(path, () =>
        {
            Disk.WriteText(path, script);
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, Posix.Executable);
        });
}

using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Workspaces;

/// <summary>Launchers under the names of Cloning Bench's four commands.</summary>
internal static class Shims
{
    private const string Mark = "Written by clonebench shims.";

    /// <summary>Cloning Bench's <c>site-test</c> writes its report into the current folder, so that launcher sets this.</summary>
    private const string ReportFolder = "CLONEBENCH_REPORT_DIR";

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
        var windows = OperatingSystem.IsWindows();
        var paths = Array.ConvertAll(Names, shim => Path.Combine(folder, windows ? $"{shim.Name}.cmd" : shim.Name));
        if (Array.Find(paths, IsAnotherProgram) is { } taken)
            throw new CloneBenchException($"{taken} is another program. Remove it, or give another folder.");

        foreach (var (path, (_, command)) in paths.Zip(Names))
            WriteProgram(path, windows ? BatchFile(clonebench, command) : ShellScript(clonebench, command));
        return paths;
    }

    private static bool IsAnotherProgram(string path) =>
        File.Exists(path) && !File.ReadLines(path).Take(2).Any(line => line.Contains(Mark, StringComparison.Ordinal));

    private static string ShellScript(IReadOnlyList<string> clonebench, string command)
    {
        var defaults = command == "test" ? $"export {ReportFolder}=\"${{{ReportFolder}:-.}}\"\n" : "";
        return $"#!/bin/sh\n# {Mark}\n{defaults}exec {Posix.Quote(clonebench)} {command} \"$@\"\n";
    }

    private static string BatchFile(IReadOnlyList<string> clonebench, string command)
    {
        var defaults = command == "test" ? $"@setlocal\r\n@if not defined {ReportFolder} set {ReportFolder}=.\r\n" : "";
        return $"@rem {Mark}\r\n{defaults}@{string.Join(' ', clonebench.Select(word => $"\"{word}\""))} {command} %*\r\n";
    }

    public static void WriteProgram(string path, string script) => Disk.Change(path, () =>
        {
            Disk.WriteText(path, script);
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, Posix.Executable);
        });
}

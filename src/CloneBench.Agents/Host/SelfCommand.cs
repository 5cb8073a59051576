using System.Runtime.InteropServices;

namespace CloneBench.Agents.Host;

/// <summary>How to start <c>clonebench</c> again, wherever it and .NET are installed.</summary>
/// <param name="Assembly">The path of CloneBench.Cli.dll.</param>
internal sealed record SelfCommand(string Assembly)
{
    public static SelfCommand Running => new(Path.Combine(AppContext.BaseDirectory, "CloneBench.Cli.dll"));

    // The runtime lies in shared/Microsoft.NETCore.App/<version>.
    public static string DotnetRoot { get; } =
        Posix.RealPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    public string Folder => Path.GetDirectoryName(Posix.RealPath(Assembly))!;

    public IReadOnlyList<string> Words =>
        [Path.Combine(DotnetRoot, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), Posix.RealPath(Assembly)];
}

using CloneBench.Agents.Host;
using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Agents.Sandboxes;

/// <summary>What a job needs in order to start the same browser as we would.</summary>
internal sealed record HostBrowser(IReadOnlyList<string> Paths, IReadOnlyDictionary<string, string> Variables)
{
    public static HostBrowser Find(SelfCommand ours)
    {
        var (paths, variables) = (new List<string>(), new Dictionary<string, string>());
        if (Chromium.Locate() is { } found)
        {
            var browser = Posix.RealPath(found);
            variables["CHROMIUM_PATH"] = variables["AGENT_BROWSER_EXECUTABLE_PATH"] = browser;
            var folder = Path.GetDirectoryName(browser)!;
            paths.Add(File.Exists(Path.Combine(folder, "icudtl.dat")) ? folder : browser);
        }
        else
        {
            paths.Add(
                variables["PLAYWRIGHT_BROWSERS_PATH"] = Environment.GetEnvironmentVariable("PLAYWRIGHT_BROWSERS_PATH")
                    ?? Path.Combine(
                        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                        OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache",
                        "ms-playwright"
                    )
            );
        }

        if (
            (
                Environment.GetEnvironmentVariable("PLAYWRIGHT_NODEJS_PATH")
                ?? (AnyoneCanRunDriver(ours) ? null : Executables.Find("node"))
            ) is
            { } node
        )
            paths.Add(variables["PLAYWRIGHT_NODEJS_PATH"] = Posix.RealPath(node));
        return new HostBrowser(paths, variables);
    }

    // NuGet unpacks Playwright's own Node.js for its owner alone, and root's jobs run as someone else.
    private static bool AnyoneCanRunDriver(SelfCommand ours) =>
        Path.Combine(ours.Folder, ".playwright", "node") is var folder
        && Directory.Exists(folder)
        && Directory
            .EnumerateFiles(folder, "node", SearchOption.AllDirectories)
            .All(node => OperatingSystem.IsWindows() || File.GetUnixFileMode(node).HasFlag(UnixFileMode.OtherExecute));
}

using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Browsing;

/// <summary>Finds out why Playwright's driver did not start. Playwright itself says only that it exited.</summary>
internal static partial class DriverFault
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);

    /// <summary>The cause and the way out, if the driver's Node.js lacks a system library. Otherwise null.</summary>
    /// <param name="chosenNode">The Node.js that a variable names, if one does.</param>
    public static async Task<string?> ExplainAsync(string? chosenNode)
    {
        if (!OperatingSystem.IsLinux() || (chosenNode ?? BundledNode()) is not { } node)
            return null;
        if (LoaderError().Match(await ErrorsOfAsync(node)) is not { Success: true } error)
            return null;
        var library = error.Groups["library"].Value;
        var advice = library.StartsWith("libatomic", StringComparison.Ordinal)
            ? " (Debian: sudo apt-get install libatomic1)"
            : "";
        return $"its Node.js cannot load {library}. Install that library{advice}.";
    }

    private static string? BundledNode()
    {
        var folder = Path.Combine(AppContext.BaseDirectory, ".playwright", "node");
        return Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "node", SearchOption.AllDirectories).FirstOrDefault()
            : null;
    }

    private static async Task<string> ErrorsOfAsync(string node)
    {
        try
        {
            var start = new ProcessStartInfo(node, "--version") { RedirectStandardOutput = true, RedirectStandardError = true };
            using var process = Process.Start(start)!;
            return await process.StandardError.ReadToEndAsync().WaitAsync(Limit);
        }
        catch (Exception error) when (error is Win32Exception or TimeoutException)
        {
            VerboseLog.Write($"{node} cannot be asked for its version: {error.Message}");
            return "";
        }
    }

    [GeneratedRegex(@"error while loading shared libraries: (?:[^\s:]*/)?(?<library>[^\s:/]+)")]
    private static partial Regex LoaderError();
}

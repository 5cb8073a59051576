using System.Runtime.InteropServices;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Browsing;

namespace CloneBench.Benchmarks;

/// <summary>What the figures were measured on.</summary>
internal static class Machine
{
    public static async Task<string> DescribeAsync(Workbench bench)
    {
        static async Task<string> Ask(string program, params string[] arguments) =>
            (await Cli.Wrap(program).WithArguments(arguments).ExecuteBufferedAsync()).StandardOutput.Trim();

        var processor = File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        return $"""
            {processor?.Split(':')[1].Trim()}, {Environment.ProcessorCount} cores, load {File.ReadAllText("/proc/loadavg").Split(
                ' '
            )[0]}
            {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}, Node.js {await Ask(
                "node",
                "--version"
            )}
            {(Chromium.Locate() is { } browser ? await Ask(browser, "--version") : "Playwright's Chromium")}
            {await Ask(Workbench.Python, bench.Peer("python_method.py"), "--version")}
            """;
    }
}

using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
        var load = File.ReadAllText("/proc/loadavg").Split(' ')[0];
        var vectors = Vector512.IsHardwareAccelerated ? 512 : Vector<byte>.Count * 8;
        var node = await Ask("node", "--version");
        var browser = Chromium.Locate() is { } path ? await Ask(path, "--version") : "Playwright's Chromium";
        var python = await Ask(Workbench.Python, bench.Peer("python_method.py"), "--version");
        return $"""
            {processor?.Split(':')[1].Trim()}, {Environment.ProcessorCount} cores, {vectors}-bit vectors, load {load}
            {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}, Node.js {node}
            {browser}
            {python}
            """;
    }
}

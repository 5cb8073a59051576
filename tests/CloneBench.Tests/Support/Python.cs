using CliWrap;
using CliWrap.Buffered;

namespace CloneBench.Tests.Support;

/// <summary>Debian's own Python, which is the one that sees python3-skimage, python3-opencv and python3-pil.</summary>
internal static class Python
{
    public static async Task<string> RunAsync(string script, string folder)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var result = await Cli.Wrap("/usr/bin/python3")
            .WithArguments([Repository.PathOf($"tests/CloneBench.Tests/Support/{script}"), folder])
            .ExecuteBufferedAsync(timeout.Token);
        return result.StandardOutput;
    }
}

using System.Diagnostics;
using CliWrap;

namespace CloneBench.Benchmarks;

/// <summary>A <c>clonebench</c> that stays running, and its output line by line. Disposing ends it with its browser.</summary>
internal sealed class Conversation : IDisposable
{
    private readonly Process _process;

    public Conversation(Command command)
    {
        var start = new ProcessStartInfo(command.TargetFilePath, command.Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in command.EnvironmentVariables)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _process.BeginErrorReadLine();
    }

    public Task SayAsync(string line) => _process.StandardInput.WriteLineAsync(line);

    /// <summary>Returns the next line of its standard output that holds <paramref name="text"/>.</summary>
    public async Task<string> WaitForAsync(string text)
    {
        while (await _process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)) is { } line)
        {
            if (line.Contains(text, StringComparison.Ordinal))
                return line;
        }

        throw new InvalidOperationException($"clonebench ended before it printed \"{text}\".");
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }
}

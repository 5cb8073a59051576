using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace CloneBench.Cli;

/// <summary>Prints the log of <c>--verbose</c>, each line with the seconds since the command began.</summary>
internal sealed class StandardErrorLogger : ILogger
{
    private readonly Stopwatch _sinceStart = Stopwatch.StartNew();

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        foreach (var line in formatter(state, exception).Split('\n'))
            Terminal.Progress($"[{_sinceStart.Elapsed.TotalSeconds, 7:0.000}] {line}");
    }
}

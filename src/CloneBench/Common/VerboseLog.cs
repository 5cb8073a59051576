using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace CloneBench.Common;

/// <summary>What <c>--verbose</c> shows. Never write a typed value, a cookie or a key here.</summary>
internal static partial class VerboseLog
{
    /// <summary>Set once, by the program that hosts the library.</summary>
    public static ILogger Logger { get; set; } = NullLogger.Instance;

    public static void Write(string message) => Write(Logger, message);

    [LoggerMessage(Level = LogLevel.Debug, Message = "{Message}")]
    private static partial void Write(ILogger logger, string message);
}

namespace CloneBench;

/// <summary>
/// Bad input or a broken set-up. The message names the cause and can be shown as it stands.
/// A clone that looks or behaves wrongly is never an exception: it is a failed result.
/// </summary>
public sealed class CloneBenchException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>The message as lines. It is one line unless it quotes a program's output.</summary>
    internal IReadOnlyList<string> Lines { get; private init; } = [message];

    internal static CloneBenchException OfLines(IReadOnlyList<string> lines) => new(string.Join('\n', lines)) { Lines = lines };
}

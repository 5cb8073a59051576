namespace CloneBench;

/// <summary>
/// Bad input or a broken set-up. The message names the cause and can be shown as it stands.
/// A clone that looks or behaves wrongly is never an exception: it is a failed result.
/// </summary>
public sealed class CloneBenchException(string message, Exception? innerException = null) : Exception(message, innerException);

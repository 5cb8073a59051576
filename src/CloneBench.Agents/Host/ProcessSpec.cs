namespace CloneBench.Agents.Host;

/// <summary>A process to start. It sees <paramref name="Variables"/> and nothing else of our environment.</summary>
internal sealed record ProcessSpec(IReadOnlyList<string> Command, IReadOnlyDictionary<string, string> Variables)
{
    public string? Directory { get; init; }

    /// <summary>Writes the standard input, which is then closed. Without this it is closed at once.</summary>
    public Action<Stream>? Input { get; init; }

    /// <summary>Gets each line of the standard output.</summary>
    public Action<string>? Output { get; init; }

    public Action<string>? Error { get; init; }

    /// <summary>Gets the process's id once it runs.</summary>
    public Action<int>? Started { get; init; }

    /// <summary>Ends what the process may have left behind. Called however it ended.</summary>
    public Func<Task>? Sweep { get; init; }

    /// <summary>
    /// Whether to keep it from the terminal, so that Ctrl-C reaches only us and is never taken for its failure.
    /// </summary>
    public bool OwnSession { get; init; } = true;

    public static Dictionary<string, string> OurVariables() =>
        Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .ToDictionary(name => name, name => Environment.GetEnvironmentVariable(name) ?? "");
}

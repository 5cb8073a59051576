namespace CloneBench.Agents.Sandboxes;

/// <summary>A folder of this machine, and where a sandbox shows it.</summary>
internal sealed record Mount(string Host, string Inside, bool Writable = false);

/// <summary>One command in a sandbox of its own.</summary>
/// <param name="Name">The same for the same work on the same trial, so that what a killed run left behind can be found.</param>
/// <param name="Command">The program, which is looked up inside, and its arguments.</param>
/// <param name="Mounts">All it sees besides the system. It starts in the first.</param>
/// <param name="Limit">When it is killed even if we are no longer there to do it.</param>
internal sealed record SandboxJob(string Name, IReadOnlyList<string> Command, IReadOnlyList<Mount> Mounts, TimeSpan Limit)
{
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Without it the job has a loopback of its own and nothing else.</summary>
    public bool Network { get; init; }

    /// <summary>Whether its <see cref="Network"/> is a gateway's socket among its mounts, in place of this machine's.</summary>
    public bool OnlyThroughGateway { get; init; }

    public bool SharesOurNetwork => Network && !OnlyThroughGateway;

    /// <summary>In bytes. Without it, <see cref="Sandbox.MemoryLimit"/> holds.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Called once the job runs.</summary>
    public Action<RunningJob>? Started { get; init; }

    /// <summary>A mount whose programs come first on PATH.</summary>
    public Mount? Tools { get; init; }

    /// <summary>Programs on our PATH that it must find too. Node.js and npm always are.</summary>
    public IReadOnlyList<string> Programs { get; init; } = [];
}

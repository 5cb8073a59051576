namespace CloneBench.Agents.Definitions;

/// <summary>What the gateway does for a log-in that is more than a key.</summary>
internal enum Signer
{
    /// <summary>Signs each call with AWS keys.</summary>
    Aws,

    /// <summary>Fetches tokens with a credential file of Google Cloud.</summary>
    Google,

    /// <summary>Reads the access token from the log-in file of Codex or Claude Code.</summary>
    Subscription,
}

/// <summary>
/// One way for an agent to reach its model. All its texts but the name and the values of <c>env</c> are variables.
/// </summary>
internal sealed record LoginDefinition
{
    public required string Name { get; init; }

    /// <summary>If the user has turned this variable on, only the log-ins with this switch are considered.</summary>
    public string? Switch { get; init; }

    /// <summary>Secrets, of which one must be set.</summary>
    public IReadOnlyList<string> Keys { get; init; } = [];

    /// <summary>Settings that must all be set. The agent gets only those that are among its variables.</summary>
    public IReadOnlyList<string> Needs { get; init; } = [];

    /// <summary>Holds the path of a credential file, which is read outside the sandbox.</summary>
    public string? File { get; init; }

    public Signer? Signer { get; init; }

    /// <summary>Where the agent gets the stand-in, if not in place of each key.</summary>
    public string? StandIn { get; init; }

    /// <summary>Holds the model's base address.</summary>
    public string? Endpoint { get; init; }

    /// <summary>Values for what the user has not set, in order. Each may name the ones before it.</summary>
    public IReadOnlyDictionary<string, string> Env { get; init; } = new Dictionary<string, string>();

    /// <summary>What must all be set, besides one of the keys.</summary>
    public IEnumerable<string> Required => Needs.Append(File).OfType<string>();

    /// <summary>Every variable of the user's that it reads.</summary>
    public IEnumerable<string> VariablesRead =>
        Keys.Concat(Required)
            .Concat(Env.Keys)
            .Concat([Switch, Endpoint, Signer == Definitions.Signer.Aws ? AgentLogin.AwsSessionToken : null])
            .OfType<string>();
}

using CloneBench.Agents.Gateway.Credentials;
using CloneBench.Agents.Host;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>Where the gateway sends an agent's calls of its model, and what it adds to them.</summary>
/// <param name="Endpoint">The provider's base address. The agent has the same path at the gateway's address.</param>
/// <param name="StandIns">What the agent holds in place of keys. If there are any, a call must have one.</param>
/// <param name="Credential">Replaces the stand-in.</param>
/// <param name="Keys">What is struck from the provider's error messages.</param>
internal sealed record ModelRoute(Uri Endpoint, IReadOnlyList<string> StandIns, IModelCredential Credential, KeyRedactor Keys)
{
    /// <summary>The user's custom headers, which the agent never sees.</summary>
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>Whether a request's path lies below the base address.</summary>
    public bool Covers(Uri address) =>
        $"{address.AbsolutePath}/".StartsWith($"{Endpoint.AbsolutePath.TrimEnd('/')}/", StringComparison.Ordinal);
}

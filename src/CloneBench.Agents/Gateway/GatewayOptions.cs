using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Host;

namespace CloneBench.Agents.Gateway;

/// <summary>What one trial's gateway lets through, and where it reports.</summary>
internal sealed record GatewayOptions
{
    /// <summary>The same for the same trial, so that the socket of a killed run can be found and removed.</summary>
    public required string Name { get; init; }

    /// <summary>Null for an agent that has no model, or whose file does not say where it is.</summary>
    public ModelRoute? Model { get; init; }

    public IReadOnlyList<HostRule> Hosts { get; init; } = [];

    /// <summary>Whether the gateway is the agent's only way out. If not, it carries just the calls of the model.</summary>
    public bool IsOnlyWayOut { get; init; } = true;

    /// <summary>Whether there is a limit on the cost, so that no call may go uncounted.</summary>
    public bool MustCountEveryCall { get; init; }

    /// <summary>
    /// The name under which a sandbox in a virtual machine reaches our loopback. No Unix socket leads into one.
    /// </summary>
    public string? LoopbackAlias { get; init; }

    /// <summary>The longest wait before a refused call is sent again.</summary>
    public TimeSpan LongestRetryPause { get; init; } = TimeSpan.FromMinutes(1);

    public required CallLog Calls { get; init; }

    public required RefusalLog Refusals { get; init; }

    /// <summary>Where the user's proxy and certificate settings come from.</summary>
    public required Func<string, string?> Environment { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;
}

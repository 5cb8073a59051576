using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;

namespace CloneBench.Agents.TrialData;

/// <summary>What <c>clonebench bench</c> was asked for.</summary>
/// <param name="Agents">Names or paths of agent files.</param>
/// <param name="Recordings">A recording, or a folder of them.</param>
/// <param name="Budget">Each trial's time, by the clock on the wall.</param>
/// <param name="Output">The folder of all trials.</param>
internal sealed record BenchOptions(IReadOnlyList<string> Agents, string Recordings, TimeSpan Budget, string Output)
{
    /// <summary>Each is a model for all agents, or <c>agent=model</c> for one.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    /// <summary>Each is a reasoning effort for all agents that take one, or <c>agent=effort</c> for one.</summary>
    public IReadOnlyList<string> Efforts { get; init; } = [];

    public int Trials { get; init; } = 1;

    public int Parallel { get; init; } = 1;

    public SandboxKind Sandbox { get; init; }

    public string? Starter { get; init; }

    /// <summary><c>RUN@COMMIT</c>.</summary>
    public string? From { get; init; }

    public string? Goal { get; init; }

    public Hints? Hints { get; init; }

    /// <summary>In US dollars, for each trial.</summary>
    public double? MaxCost { get; init; }

    /// <summary>A file of prices that add to ours.</summary>
    public string? Prices { get; init; }

    /// <summary>The time between snapshots. By default a twelfth of the budget, from one to five minutes.</summary>
    public TimeSpan Interval
    {
        get => field > TimeSpan.Zero ? field : TimeSpan.FromMinutes(Math.Clamp(Budget.TotalMinutes / 12, 1, 5));
        init;
    }

    /// <summary>How long an agent may be silent before it is stopped and continued.</summary>
    public TimeSpan Stall { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>How long one outage may last before the trial ends unranked. It is never more than the budget.</summary>
    public TimeSpan OutageLimit
    {
        get => field < Budget ? field : Budget;
        init;
    } = TimeSpan.FromHours(1);

    public NetworkKind Network { get; init; }

    /// <summary>What every agent may reach, besides its own hosts.</summary>
    public IReadOnlyList<HostRule> AllowedHosts { get; init; } = [];

    /// <summary>In bytes, for each agent. Null leaves it to the machine that runs the trial.</summary>
    public long? Memory { get; init; }

    /// <summary>In bytes, for each agent's workspace and home together.</summary>
    public long Disk { get; init; } = 10 * ByteSizes.Gigabyte;

    /// <summary>The clock of the budget, of stalls, of outages and of the pauses between turns.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    public SelfCommand Command { get; init; } = SelfCommand.Running;

    /// <summary>Where the agents' keys and variables come from.</summary>
    public Func<string, string?> Environment { get; init; } = System.Environment.GetEnvironmentVariable;
}

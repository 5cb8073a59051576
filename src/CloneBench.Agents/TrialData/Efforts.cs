using CloneBench.Agents.Definitions;
using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

/// <summary>Reads <c>--effort</c>: a level for all agents that take one, or <c>agent=level</c> for one.</summary>
internal static class Efforts
{
    /// <summary>All that any vendor has. Each model takes some of them, and a CLI may pass over a wrong one in silence.</summary>
    private static readonly string[] Levels = ["none", "off", "minimal", "low", "medium", "high", "xhigh", "max"];

    /// <summary>The level of each agent that has one, by the agent's name.</summary>
    public static Dictionary<string, string> Assign(IReadOnlyList<string> given, IReadOnlyList<AgentDefinition> agents)
    {
        Dictionary<string, string> levels = [];
        // A level for one agent beats a level for all, whichever comes first.
        foreach (
            var parts in given.Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries)).OrderBy(parts => parts.Length)
        )
        {
            var level = parts[^1].ToLowerInvariant();
            if (!Levels.Contains(level))
                throw new CloneBenchException($"Unknown effort \"{parts[^1]}\". {Spelling.Advice(level, Levels)}");
            foreach (var agent in AgentsTakingEffort(parts.Length == 2 ? parts[0] : null, agents))
                levels[agent.Name] = level;
        }

        return levels;
    }

    private static List<AgentDefinition> AgentsTakingEffort(string? name, IReadOnlyList<AgentDefinition> agents)
    {
        var named = agents.Where(agent => name is null || agent.Name == name).ToList();
        if (named.Count == 0)
        {
            var advice = Spelling.Advice(name ?? "", [.. agents.Select(agent => agent.Name)]);
            throw new CloneBenchException($"--effort names the agent \"{name}\", which is not in this run. {advice}");
        }

        var able = named.FindAll(agent => agent.EffortArguments.Count > 0);
        if (able.Count > 0)
            return able;
        var names = string.Join(" or ", named.Select(agent => agent.Name));
        throw new CloneBenchException(
            $"--effort cannot be passed to {names}. An agent takes it only if its file has \"effort\"."
        );
    }
}

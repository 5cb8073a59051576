using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;

namespace CloneBench.Agents.Workspaces;

/// <summary>What an agent's file lets it see of this machine.</summary>
internal sealed class AgentAccess
{
    private readonly AgentDefinition _agent;

    public AgentAccess(AgentDefinition agent, Func<string, string?> environment)
    {
        _agent = agent;
        Passed = agent
            .Keys.Union(agent.Variables)
            .Where(name => !string.IsNullOrWhiteSpace(environment(name)))
            .ToDictionary(name => name, name => environment(name)!.Trim());
        Secrets = new KeyRedactor(Passed.Where(variable => IsSecret(variable.Key)).Select(variable => variable.Value));
        Settings = agent
            .Variables.Distinct()
            .Where(name => !IsSecret(name))
            .ToDictionary(name => name, name => Passed.GetValueOrDefault(name) ?? agent.Env.GetValueOrDefault(name, ""));
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        Mounts =
        [
            .. agent
                .Mounts.Select(path => path.Replace('\\', '/'))
                .Select(path =>
                    Path.GetFullPath(
                        path.StartsWith("~/", StringComparison.Ordinal) ? home + path[1..] : path,
                        Path.GetDirectoryName(Path.GetFullPath(agent.Source))!
                    )
                )
                .Select(path => new Mount(Path.TrimEndingDirectorySeparator(path), Path.TrimEndingDirectorySeparator(path))),
        ];
    }

    /// <summary>The user's variables that it gets, keys included.</summary>
    public IReadOnlyDictionary<string, string> Passed { get; }

    /// <summary>The variables that templates may name.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    public KeyRedactor Secrets { get; }

    public IReadOnlyList<Mount> Mounts { get; }

    /// <summary>The host that the user pointed it at, in place of its vendor's.</summary>
    public string? Endpoint =>
        Passed
            .Where(variable => variable.Key.EndsWith("BASE_URL", StringComparison.Ordinal))
            .Select(variable => Serving.Site.ParseUrl(variable.Value)?.Host)
            .FirstOrDefault();

    /// <summary>Fails if its program, its key or a folder that it needs is missing.</summary>
    public void Require(Sandbox sandbox)
    {
        if (_agent.Start is { IsShellLine: false, Program: { } program and not "clonebench" } && !sandbox.Has(program))
            throw new CloneBenchException(
                $"{program} is not on PATH.{(_agent.Install is { } install ? $" Install it with: {install}" : "")}"
            );
        if (_agent.Keys.Count > 0 && !_agent.Keys.Any(Passed.ContainsKey))
            throw new CloneBenchException($"There is no key. Set {string.Join(" or ", _agent.Keys)}.");
        if (Mounts.FirstOrDefault(mount => !Path.Exists(mount.Host)) is { } missing)
            throw new CloneBenchException($"{_agent.Source}: the mount {missing.Host} does not exist.");
    }

    private bool IsSecret(string name) => _agent.Keys.Contains(name) || KeyRedactor.LooksSecret(name);
}

using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;

namespace CloneBench.Agents.Workspaces;

/// <summary>What an agent's file lets it see of this machine.</summary>
internal sealed class AgentAccess
{
    private readonly AgentDefinition _agent;
    private readonly Dictionary<string, string> _passed;

    public AgentAccess(AgentDefinition agent, Func<string, string?> environment)
    {
        _agent = agent;
        Login = new AgentLogin(agent, environment);
        var usersOwn = agent
            .Keys.Union(agent.Variables)
            .Where(name => !string.IsNullOrWhiteSpace(environment(name)))
            .ToDictionary(name => name, name => environment(name)!.Trim());
        var secrets = usersOwn.Where(variable => IsSecret(variable.Key)).Select(variable => variable.Value);
        Secrets = new KeyRedactor(secrets.Concat(Login.Secrets));
        Endpoint = FindEndpoint(usersOwn, environment);

        // Keys that the gateway adds stay outside, and so do the keys of the log-ins that were not chosen.
        _passed = usersOwn.Where(variable => !agent.Keys.Contains(variable.Key)).ToDictionary();
        Pass(Login.Settings);
        if (Login.EndpointVariable is null)
            Pass(Login.Keys);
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

    public AgentLogin Login { get; }

    /// <summary>The variables that it gets from the user and from its log-in, with its keys or their stand-ins.</summary>
    public IReadOnlyDictionary<string, string> Passed => _passed;

    /// <summary>The values that templates may name.</summary>
    public IReadOnlyDictionary<string, string> Settings
    {
        get
        {
            var settings = _agent
                .Variables.Union(Login.Settings.Keys)
                .Where(name => !IsSecret(name))
                .ToDictionary(name => name, name => Passed.GetValueOrDefault(name) ?? _agent.Env.GetValueOrDefault(name, ""));
            if (Login.EndpointVariable is { } endpoint)
                settings["endpoint"] = Passed[endpoint];
            return settings;
        }
    }

    public KeyRedactor Secrets { get; }

    public IReadOnlyList<Mount> Mounts { get; }

    /// <summary>The host that the user pointed it at, in place of its vendor's.</summary>
    public string? Endpoint { get; }

    /// <summary>Gives the agent stand-ins for its keys, and the gateway's address for its model's.</summary>
    public void RouteThrough(Uri gateway)
    {
        if (Login.EndpointVariable is not null)
            Pass(Login.VariablesBehind(gateway));
    }

    /// <summary>Fails if its program, its key or a folder that it needs is missing.</summary>
    public void Require(Sandbox sandbox)
    {
        if (_agent.Start is { IsShellLine: false, Program: { } program and not "clonebench" } && !sandbox.Has(program))
            throw new CloneBenchException(
                $"{program} is not on PATH.{(_agent.Install is { } install ? $" Install it with: {install}" : "")}"
            );
        Login.Require();
        if (_agent.Hosts is not null && !sandbox.Has("node"))
            throw new CloneBenchException("node is not on PATH. The gateway needs Node.js 20.19 or later.");
        if (Mounts.FirstOrDefault(mount => !Path.Exists(mount.Host)) is { } missing)
            throw new CloneBenchException($"{_agent.Source}: the mount {missing.Host} does not exist.");
    }

    private void Pass(IEnumerable<KeyValuePair<string, string>> variables)
    {
        foreach (var (name, value) in variables)
            _passed[name] = value;
    }

    private string? FindEndpoint(Dictionary<string, string> usersOwn, Func<string, string?> environment)
    {
        var address = Login.EndpointVariable is { } variable
            ? environment(variable)
            : usersOwn.FirstOrDefault(own => own.Key.EndsWith("BASE_URL", StringComparison.Ordinal)).Value;
        return address is null ? null : Serving.Site.ParseUrl(address.Trim())?.Host;
    }

    private bool IsSecret(string name) => _agent.Keys.Contains(name) || KeyRedactor.LooksSecret(name);
}

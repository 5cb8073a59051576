using System.Security.Cryptography;
using System.Text.RegularExpressions;
using CloneBench.Agents.Gateway.Credentials;
using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Host;
using CloneBench.Serving;

namespace CloneBench.Agents.Definitions;

/// <summary>The one of an agent's log-ins that the user's variables choose.</summary>
internal sealed partial class AgentLogin
{
    public const string AwsSessionToken = "AWS_SESSION_TOKEN";

    private readonly AgentDefinition _agent;
    private readonly Func<string, string?> _environment;
    private readonly List<LoginDefinition> _candidates;
    private readonly LoginDefinition _chosen;

    /// <summary>By the variable in which the agent gets each.</summary>
    private readonly Dictionary<string, string> _standIns;

    public AgentLogin(AgentDefinition agent, Func<string, string?> environment)
    {
        (_agent, _environment) = (agent, environment);
        var switchedOn = agent.AllLogins.Where(login => IsOn(login.Switch) == true).ToList();
        _candidates = switchedOn.Count > 0 ? switchedOn : [.. agent.AllLogins.Where(login => IsOn(login.Switch) != false)];
        _chosen = _candidates.Find(IsComplete) ?? _candidates[0];
        Settings = ResolveSettings();

        IEnumerable<string> holders = _chosen.StandIn is { } variable ? [variable] : SetKeys;
        _standIns = holders.ToDictionary(
            name => name,
            _ => $"clonebench-stand-in-{RandomNumberGenerator.GetHexString(32, lowercase: true)}"
        );
    }

    /// <summary>Null for an agent that needs none.</summary>
    public string? Name => !SetKeys.Any() && _chosen.File is null ? null : _chosen.Name;

    /// <summary>The variables that hold or name its secret, for messages.</summary>
    public string Variables => string.Join(" and ", SetKeys.Append(_chosen.File).OfType<string>().DefaultIfEmpty("the key"));

    /// <summary>The variables that it sets for the agent. None is a secret.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    /// <summary>The variable with the model's base address, if the gateway can stand in front of that.</summary>
    public string? EndpointVariable =>
        _agent.Hosts is not null && _chosen.Endpoint is { } name && Settings.ContainsKey(name) ? name : null;

    /// <summary>The model's base address.</summary>
    public Uri? Endpoint => EndpointVariable is { } name ? Site.ParseUrl(WithVertexHost(Settings[name])) : null;

    /// <summary>The real keys, by their variables.</summary>
    public IReadOnlyDictionary<string, string> Keys => SetKeys.ToDictionary(name => name, name => Read(name)!);

    /// <summary>All that must never be shown.</summary>
    public IEnumerable<string> Secrets =>
        SetKeys
            .Select(Read)
            .Append(_chosen.Signer == Signer.Aws ? Read(AwsSessionToken) : null)
            .Concat(CustomHeaders().Where(header => SecretHeader().IsMatch(header.Name)).Select(header => header.Value))
            .OfType<string>();

    /// <summary>What the user must still set, if anything.</summary>
    public string? Missing => IsComplete(_chosen) ? null : DescribeWhatIsMissing();

    private IEnumerable<string> SetKeys => _chosen.Keys.Distinct().Where(name => Read(name) is not null);

    /// <summary>Which log-in this is and where it leads, for <c>doctor</c>.</summary>
    public string Describe() =>
        Name is null
            ? "It needs no log-in."
            : $"Log-in: {Name}, from {Variables}{(Endpoint is { } endpoint ? $", at {endpoint.Host}" : "")}.";

    /// <summary>Fails, naming what to set, unless the log-in is whole and its file can be used.</summary>
    public void Require()
    {
        if (Missing is { } missing)
            throw new CloneBenchException($"There is no key. {missing}");
        _ = CreateRoute(new KeyRedactor([]));
    }

    /// <summary>What the agent gets in place of its keys and of its model's address.</summary>
    public Dictionary<string, string> VariablesBehind(Uri gateway)
    {
        var endpoint = Endpoint!;
        var path = endpoint.AbsolutePath == "/" ? endpoint.Query : endpoint.PathAndQuery;
        return new(_standIns) { [EndpointVariable!] = gateway.GetLeftPart(UriPartial.Authority) + path };
    }

    /// <summary>Null if the gateway does not know where the model is.</summary>
    public ModelRoute? CreateRoute(KeyRedactor keys)
    {
        if (EndpointVariable is not { } variable)
        {
            var needsGateway = _chosen.Signer is not null || _chosen.StandIn is not null;
            return needsGateway
                ? throw new CloneBenchException($"{_chosen.Name} needs the model's address in {_chosen.Endpoint}.")
                : null;
        }

        var endpoint = Endpoint
            ?? throw new CloneBenchException(
                $"{variable} must be an address such as https://example.com/v1, but is \"{Settings[variable]}\"."
            );
        var headers = CustomHeaders().ToList();
        if (headers.Exists(header => !HeaderName().IsMatch(header.Name) || !header.Value.All(IsHeaderText)))
            throw new CloneBenchException($"{_agent.Headers} must have one header on each line, as in Name: value.");
        if (SetKeys.FirstOrDefault(name => !Read(name)!.All(IsHeaderText)) is { } garbled)
            throw new CloneBenchException($"{garbled} has a line break or another character that no key has.");
        return new ModelRoute(endpoint, [.. _standIns.Values], CreateCredential(), keys) { Headers = headers };
    }

    private static bool IsHeaderText(char letter) => letter is >= ' ' and <= '~';

    /// <summary>A region of Vertex AI has its name before the host's, but three of its locations are no regions.</summary>
    private static string WithVertexHost(string address) =>
        address
            .Replace("//global-aiplatform.", "//aiplatform.", StringComparison.Ordinal)
            .Replace("//us-aiplatform.", "//aiplatform.us.rep.", StringComparison.Ordinal)
            .Replace("//eu-aiplatform.", "//aiplatform.eu.rep.", StringComparison.Ordinal);

    // Claude Code's headers are on lines of their own, and Gemini CLI's have commas between them.
    [GeneratedRegex(@"\r?\n|,\s*(?=[\w-]+:(?!//))")]
    private static partial Regex HeaderSeparator();

    [GeneratedRegex(@"\A[A-Za-z0-9_.-]+\z")]
    private static partial Regex HeaderName();

    [GeneratedRegex("auth|key|token|secret", RegexOptions.IgnoreCase)]
    private static partial Regex SecretHeader();

    private string? Read(string? name) => name is not null && _environment(name)?.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>Null if it is not set.</summary>
    private bool? IsOn(string? name) =>
        Read(name) is { } value ? value.ToLowerInvariant() is not ("0" or "false" or "no" or "off") : null;

    private bool IsComplete(LoginDefinition login) =>
        (login.Keys.Count == 0 || login.Keys.Any(name => Read(name) is not null))
        && login.Required.All(name => Read(name) is not null);

    private Dictionary<string, string> ResolveSettings()
    {
        var known = _chosen.Needs.Distinct().ToDictionary(name => name, name => Read(name) ?? "");
        Dictionary<string, string> settings = [];
        foreach (var (name, template) in _chosen.Env)
            known[name] = settings[name] = Read(name) ?? Template.Fill(template, known);
        if (_agent.Hosts is not null && _chosen.Endpoint is { } endpoint && !settings.ContainsKey(endpoint))
        {
            if ((Read(endpoint) ?? _agent.Env.GetValueOrDefault(endpoint)) is { } address)
                settings[endpoint] = address;
        }

        return settings;
    }

    private IEnumerable<(string Name, string Value)> CustomHeaders() =>
        HeaderSeparator()
            .Split(Read(_agent.Headers) ?? "")
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Select(parts => parts is [var name, var value] ? (name, value) : ("", ""));

    private IModelCredential CreateCredential() =>
        _chosen.Signer switch
        {
            Signer.Aws => new AwsSignature(
                Read("AWS_ACCESS_KEY_ID") ?? "",
                Read(SetKeys.First())!,
                Read(AwsSessionToken),
                Settings.GetValueOrDefault("AWS_REGION", "us-east-1")
            ),
            Signer.Google => new GoogleCredentialFile(FilePath()),
            Signer.Subscription => new SubscriptionFile(FilePath()),
            _ => new ApiKeys(
                _standIns.ToDictionary(held => held.Value, held => Read(_chosen.StandIn is null ? held.Key : SetKeys.First())!)
            ),
        };

    private string FilePath()
    {
        // No shell expands the tilde in a value that was quoted.
        var path = Read(_chosen.File)!;
        return Path.GetFullPath(path.StartsWith("~/", StringComparison.Ordinal) ? Read("HOME") + path[1..] : path);
    }

    private string DescribeWhatIsMissing()
    {
        static string Wants(LoginDefinition login) =>
            string.Join(" with ", login.Required.Prepend(string.Join(" or ", login.Keys)).Where(words => words.Length > 0));

        if (IsOn(_chosen.Switch) == true)
            return $"{_chosen.Switch} is on. Set {string.Join(", or ", _candidates.Select(Wants))}.";
        if (_candidates.FindAll(login => login.Keys.Any(name => Read(name) is not null)) is [var begun, ..] partly)
            return $"{begun.Name} needs more. Set {string.Join(", or ", partly.Select(Wants))}.";
        var others = _candidates.Count > 1 ? " docs/agents.md has the other log-ins." : "";
        return $"Set {Wants(_chosen)}.{others}";
    }
}

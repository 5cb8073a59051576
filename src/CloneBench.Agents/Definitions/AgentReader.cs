using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.Definitions;

/// <summary>Reads an agent file as people save it, and refuses at once what would only fail in the sandbox.</summary>
internal static partial class AgentReader
{
    private const int CurrentVersion = 1;
    private const int MaxLogins = 100;

    private static readonly string[] Placeholders =
    [
        "prompt",
        "model",
        "effort",
        "session",
        "home",
        "workspace",
        "port",
        "agent_dir",
    ];

    public static AgentDefinition Read(JsonFields file, string defaultName, string? folder = null)
    {
        FormatVersions.RequireKnown(file.Place, file.Integer("version", 1, int.MaxValue), CurrentVersion);
        _ = file.Text("description");
        var start = Command(file, "start");
        var variables = file.Texts("variables");
        var needsHosts = Array.Find(["endpoint", "headers", "logins"], file.Has);
        var agent = new AgentDefinition
        {
            Name = file.Text("name") ?? defaultName,
            Source = file.Place,
            Folder = folder,
            Install = file.Text("install"),
            Model = file.Text("model"),
            Keys = file.Texts("keys"),
            Variables = variables,
            Env = file.Variables("env"),
            Hosts = HostsOf(file),
            Endpoint = EndpointOf(file, variables),
            Headers = file.Text("headers"),
            Logins = file.List("logins", MaxLogins, (login, index) =>
                LoginReader.Read(login, $"{file.Place}, log-in {index + 1}")
            ) ?? [],
            Start = start!,
            Continue = Command(file, "continue"),
            EffortArguments = file.Texts("effort"),
            SessionPattern = Pattern(file, "session_pattern"),
            KeyRefused = Pattern(file, "key_refused"),
            Instructions = Inner(file, file.Text("instructions") ?? "AGENTS.md"),
            Skills = Inner(file, file.Text("skills") ?? ".agents/skills"),
            HomeFiles = file.Entries("home_files", Contents)
                .DistinctBy(entry => Inner(file, entry.Key))
                .ToDictionary(entry => Inner(file, entry.Key), entry => entry.Value),
            Mounts = file.Texts("mounts"),
            Transcript = file.Choice<TranscriptFormat>("transcript", "transcript format"),
        };
        file.RejectOthers();
        if (start is null)
            throw file.Error("\"start\" is missing. Give the command, such as [\"my-agent\", \"{{prompt}}\"].");
        if (needsHosts is not null && agent.Hosts is null)
            throw file.Error(
                $"\"{needsHosts}\" needs the gateway, which an agent gets by having \"hosts\". The list may be empty."
            );
        if (!FolderName().IsMatch(agent.Name))
            throw file.Error(
                $"the name \"{agent.Name}\" must be letters, digits, dots and dashes, since it names a folder. Set \"name\"."
            );
        var variablesNamed = agent
            .VariablesRead.Concat(agent.Env.Keys)
            .Concat(agent.Logins.Select(login => login.StandIn).OfType<string>());
        if (variablesNamed.Any(name => !VariableName().IsMatch(name)))
            throw file.Error(
                "\"keys\", \"variables\" and \"env\" take names of variables, such as MY_API_KEY. "
                    + "A key itself belongs in the environment."
            );
        CheckPlaceholders(file, agent);
        return agent;
    }

    private static void CheckPlaceholders(JsonFields file, AgentDefinition agent)
    {
        string[] known =
        [
            .. Placeholders,
            .. agent.Variables,
            .. agent.Logins.SelectMany(login => login.Env.Keys),
            .. agent.Hosts is not null && agent.Endpoint is not null ? (string[])["endpoint"] : [],
        ];
        IEnumerable<string> templates =
        [
            .. agent.Start.Words,
            .. agent.Continue?.Words ?? [],
            .. agent.EffortArguments,
            .. agent.Env.Values,
            .. agent.HomeFiles.Values,
        ];
        foreach (var name in templates.SelectMany(Template.NamesIn).Except(Placeholders[..^1]))
        {
            if (agent.Keys.Contains(name) || (agent.Variables.Contains(name) && KeyRedactor.LooksSecret(name)))
                throw file.Error(
                    "{{" + name + "}} would put a key into a file or a command line. Let the agent read the variable."
                );
            if (!known.Contains(name))
                throw file.Error($"unknown placeholder \"{name}\". {Spelling.Advice(name, known)}");
            if (name == "agent_dir" && agent.Folder is null)
                throw file.Error("{{agent_dir}} needs a folder of the agent's own. Save this file in one, as agent.json.");
        }
    }

    private static CommandTemplate? Command(JsonFields file, string key) =>
        file.Take(key) switch
        {
            null => null,
            { } value when file.Words(key, value) is [var first, ..] words && !string.IsNullOrWhiteSpace(first) => value.ValueKind
            == JsonValueKind.Array
                ? new([first.Replace('\\', '/'), .. words[1..]], IsShellLine: false)
                : new([Unquoted(file, key, first)], IsShellLine: true),
            _ => throw file.Error($"\"{key}\" is empty."),
        };

    /// <summary>We quote each placeholder's value, and quotes around ours would undo them.</summary>
    private static string Unquoted(JsonFields file, string key, string line) =>
        ShellQuotation()
            .Replace(line, quoted => Template.NamesIn(quoted.Value).ToList() switch
                {
                    [] => quoted.Value,
                    [var name] when quoted.Value[1..^1] == "{{" + name + "}}" => quoted.Value[1..^1],
                    _ => throw file.Error(
                        $"\"{key}\" has a placeholder inside {quoted.Value}. Put it outside the quotes: it is quoted for you."
                    ),
                });

    [GeneratedRegex("""\\.|'[^']*'|"(?:\\.|[^"\\])*["]""", RegexOptions.Singleline)]
    private static partial Regex ShellQuotation();

    /// <summary>Without <c>endpoint</c>, a single variable whose name ends in BASE_URL is taken for it.</summary>
    private static string? EndpointOf(JsonFields file, IReadOnlyList<string> variables) =>
        file.Text("endpoint")
        ?? (variables.Where(name => name.EndsWith("BASE_URL", StringComparison.Ordinal)).ToList() is [var only] ? only : null);

    private static HostRule[]? HostsOf(JsonFields file) =>
        file.Take("hosts") is { } hosts
            ? Array.ConvertAll(file.Words("hosts", hosts), host => HostRule.Parse(host, $"{file.Place}: \"hosts\""))
            : null;

    private static string Contents(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => string.Join('\n', value.EnumerateArray()) + "\n",
            JsonValueKind.Object => Json.Format(value) + "\n",
            _ => value.ToString(),
        };

    private static Regex? Pattern(JsonFields file, string key)
    {
        try
        {
            // It runs on whatever the agent prints, so it must take linear time.
            return file.Text(key) is { } pattern ? new Regex(pattern, RegexOptions.NonBacktracking) : null;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw file.Error($"\"{key}\" is not a usable regular expression. {error.Message}");
        }
    }

    private static string Inner(JsonFields file, string path)
    {
        var parts = path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToList();
        return parts.Count > 0 && !parts.Contains("..") && path[0] is not ('/' or '\\' or '~') && !path.Contains('\0')
            ? string.Join('/', parts)
            : throw file.Error($"the path \"{path}\" must be relative and stay inside its folder.");
    }

    [GeneratedRegex(@"\A\w[\w.-]{0,63}\z")]
    private static partial Regex FolderName();

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex VariableName();
}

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
    private const int MaxItems = 1000;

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
        var agent = new AgentDefinition
        {
            Name = file.Text("name") ?? defaultName,
            Source = file.Place,
            Folder = folder,
            Install = file.Text("install"),
            Model = file.Text("model"),
            Keys = Texts(file, "keys"),
            Variables = Texts(file, "variables"),
            Env = Entries(file, "env", value =>
                value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText()
            ),
            Start = start!,
            Continue = Command(file, "continue"),
            EffortArguments = Texts(file, "effort"),
            SessionPattern = Pattern(file, "session_pattern"),
            KeyRefused = Pattern(file, "key_refused"),
            Instructions = Inner(file, file.Text("instructions") ?? "AGENTS.md"),
            Skills = Inner(file, file.Text("skills") ?? ".agents/skills"),
            HomeFiles = Entries(file, "home_files", Contents)
                .DistinctBy(entry => Inner(file, entry.Key))
                .ToDictionary(entry => Inner(file, entry.Key), entry => entry.Value),
            Mounts = Texts(file, "mounts"),
            Transcript = file.Choice<TranscriptFormat>("transcript", "transcript format"),
        };
        file.RejectOthers();
        if (start is null)
            throw file.Error("\"start\" is missing. Give the command, such as [\"my-agent\", \"{{prompt}}\"].");
        if (!FolderName().IsMatch(agent.Name))
            throw file.Error(
                $"the name \"{agent.Name}\" must be letters, digits, dots and dashes, since it names a folder. Set \"name\"."
            );
        if (agent.Keys.Concat(agent.Variables).Concat(agent.Env.Keys).Any(name => !VariableName().IsMatch(name)))
            throw file.Error(
                "\"keys\", \"variables\" and \"env\" take names of variables, such as MY_API_KEY. "
                    + "A key itself belongs in the environment."
            );
        CheckPlaceholders(file, agent);
        return agent;
    }

    private static void CheckPlaceholders(JsonFields file, AgentDefinition agent)
    {
        string[] known = [.. Placeholders, .. agent.Variables];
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
            { } value when Words(file, key, value) is [var first, ..] words && !string.IsNullOrWhiteSpace(first) =>
                value.ValueKind == JsonValueKind.Array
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

    private static string[] Texts(JsonFields file, string key) => file.Take(key) is { } value ? Words(file, key, value) : [];

    private static string[] Words(JsonFields file, string key, JsonElement value)
    {
        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        if (items.Length > MaxItems)
            throw file.Error($"\"{key}\" has {items.Length} items, and the limit is {MaxItems}.");
        return Array.ConvertAll(items, item =>
            item.ValueKind is JsonValueKind.String or JsonValueKind.Number && !item.ToString().Contains('\0')
                ? item.ToString()
                : throw file.Error($"\"{key}\" must be text or a list of texts.")
        );
    }

    private static Dictionary<string, string> Entries(JsonFields file, string key, Func<JsonElement, string> read)
    {
        Dictionary<string, string> entries = [];
        if (file.Take(key) is not { } value)
            return entries;
        if (value.ValueKind != JsonValueKind.Object)
            throw file.Error($"\"{key}\" must be an object in {{ }}.");
        foreach (var entry in value.EnumerateObject())
        {
            if (!entries.TryAdd(entry.Name, read(entry.Value)))
                throw file.Error($"\"{entry.Name}\" is given twice in \"{key}\".");
        }

        return entries;
    }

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

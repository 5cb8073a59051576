using System.Text.RegularExpressions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;

namespace CloneBench.Agents.Definitions;

/// <summary>An agent file. docs/agents.md describes each field.</summary>
internal sealed record AgentDefinition
{
    /// <summary>The <c>model</c> of an agent that uses none.</summary>
    public const string NoModel = "none";

    public required string Name { get; init; }

    /// <summary>The file, for messages.</summary>
    public required string Source { get; init; }

    /// <summary>The folder of an <c>agent.json</c> on disk, which the agent sees as <c>{{agent_dir}}</c>.</summary>
    public string? Folder { get; init; }

    public string? Install { get; init; }

    public string? Model { get; init; }

    /// <summary>Secret variables, of which one must be set.</summary>
    public IReadOnlyList<string> Keys { get; init; } = [];

    /// <summary>Other variables that it may see.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Variables that we set, unless the user has set one of <see cref="Variables"/>.</summary>
    public IReadOnlyDictionary<string, string> Env { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// What it may reach besides its model and npm's registry. Null gives it no gateway, and the whole network.
    /// </summary>
    public IReadOnlyList<HostRule>? Hosts { get; init; }

    /// <summary>The variable with its model's base address.</summary>
    public string? Endpoint { get; init; }

    /// <summary>The variable with the user's custom headers for its model.</summary>
    public string? Headers { get; init; }

    /// <summary>Other ways to reach its model than with <see cref="Keys"/>.</summary>
    public IReadOnlyList<LoginDefinition> Logins { get; init; } = [];

    /// <summary>In the order in which they are tried. There is always one.</summary>
    public IReadOnlyList<LoginDefinition> AllLogins
    {
        get
        {
            LoginDefinition[] plain = Keys.Count > 0 || Logins.Count == 0 ? [new() { Name = "API key", Keys = Keys }] : [];
            return [.. plain.Concat(Logins).Select(login => login with { Endpoint = login.Endpoint ?? Endpoint })];
        }
    }

    /// <summary>Every variable of the user's that it or its gateway reads.</summary>
    public IEnumerable<string> VariablesRead =>
        Keys.Concat(Variables)
            .Concat(AllLogins.SelectMany(login => login.VariablesRead))
            .Append(Headers)
            .OfType<string>()
            .Distinct();

    public required CommandTemplate Start { get; init; }

    public CommandTemplate? Continue { get; init; }

    /// <summary>Words that are added to both commands when there is an <c>--effort</c>. Empty if it takes none.</summary>
    public IReadOnlyList<string> EffortArguments { get; init; } = [];

    /// <summary>Finds the session's id in the output of a CLI that chooses its own.</summary>
    public Regex? SessionPattern { get; init; }

    /// <summary>Matches a line of output that says the key was turned down.</summary>
    public Regex? KeyRefused { get; init; }

    public string Instructions { get; init; } = "AGENTS.md";

    public string Skills { get; init; } = ".agents/skills";

    /// <summary>Templates, by their path in the agent's home.</summary>
    public IReadOnlyDictionary<string, string> HomeFiles { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Mounts { get; init; } = [];

    public TranscriptFormat? Transcript { get; init; }
}

/// <summary>A list of words, or else one line for <c>sh</c>.</summary>
internal sealed record CommandTemplate(IReadOnlyList<string> Words, bool IsShellLine)
{
    /// <summary>The first word, if it is a program to look up on PATH.</summary>
    public string? Program =>
        (IsShellLine ? Words[0].Trim().Split(' ')[0] : Words[0]) is var word
        && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.')
            ? word
            : null;

    /// <summary>The command with more words at its end.</summary>
    public CommandTemplate With(IReadOnlyList<string> more) =>
        this with
        {
            Words = IsShellLine ? [string.Join(' ', [Words[0], .. more])] : [.. Words, .. more],
        };

    public IReadOnlyList<string> Fill(IReadOnlyDictionary<string, string> values) =>
        IsShellLine
            ? ["sh", "-c", Template.Fill(Words[0], values, Posix.Quote)]
            : [.. Words.Select(word => Template.Fill(word, values))];
}

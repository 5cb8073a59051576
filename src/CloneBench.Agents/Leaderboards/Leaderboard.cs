using System.Text.Json.Serialization;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Leaderboards;

/// <summary>The contents of leaderboard.json. docs/leaderboard.md describes each field.</summary>
internal sealed record Leaderboard(IReadOnlyList<Group> Groups, IReadOnlyList<UnreadableResult> Unreadable)
{
    public const string FileName = "leaderboard.json";

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; } = 1;
}

/// <summary>Trials that ran under the same conditions. Nothing is compared from one group to another.</summary>
internal sealed record Group
{
    /// <summary>Its conditions in words, with what sets it apart from the other groups.</summary>
    public required string Title { get; init; }

    public required RankedBy RankedBy { get; init; }

    public required int ScoringVersion { get; init; }

    /// <summary>When its first trial began.</summary>
    public required DateTimeOffset StartedAt { get; init; }

    /// <summary>When the last of its completed trials ended.</summary>
    public DateTimeOffset? CompletedAt { get; init; }

    /// <summary>Those that its trials were scored in, as far as they say.</summary>
    public required IReadOnlyList<string> Browsers { get; init; }

    public required double BudgetSeconds { get; init; }

    public required TrialConditions Conditions { get; init; }

    /// <summary>Whether a script stood in for the model.</summary>
    public required bool Scripted { get; init; }

    /// <summary>What its recordings cannot give any clone.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>A row for each agent, model and effort that has a ranked trial, best first.</summary>
    public required IReadOnlyList<Row> Ranking { get; init; }

    public Figures? BlankPage { get; init; }

    public required IReadOnlyList<Row> Trials { get; init; }

    [JsonIgnore]
    public IEnumerable<Row> Unranked => Trials.Where(trial => trial.Standing != Standing.Ranked);

    /// <summary>The table as it is shown: the ranking, the floor, then the trials that are not ranked.</summary>
    [JsonIgnore]
    public IReadOnlyList<Row> Table =>
        [
            .. Ranking,
            .. BlankPage is null
                ? []
                : (Row[])
                    [
                        new Row
                        {
                            Standing = Standing.BlankPage,
                            Name = "Blank page",
                            Figures = BlankPage,
                        },
                    ],
            .. Unranked,
        ];
}

internal enum RankedBy
{
    Score,
    HiddenScore,
}

internal enum Standing
{
    Ranked,
    BlankPage,
    Flagged,

    /// <summary>Interrupted, or still running.</summary>
    Unfinished,
    SetupError,

    /// <summary>Its provider kept refusing. It can be resumed.</summary>
    Outage,
}

/// <summary>An agent with the means of its ranked trials, or one trial.</summary>
internal sealed record Row
{
    public required Standing Standing { get; init; }

    /// <summary>Equal scores share one.</summary>
    public int? Rank { get; init; }

    /// <summary>The agent's, with its model if the group has it with several, and with a trial's number.</summary>
    public required string Name { get; init; }

    public string? Agent { get; init; }

    public string? Model { get; init; }

    public string? Effort { get; init; }

    public ModelSource? ModelSource { get; init; }

    /// <summary>The hosts that stood in for the vendor's own.</summary>
    public IReadOnlyList<string>? Endpoints { get; init; }

    public int? Trial { get; init; }

    public string? Path { get; init; }

    public int? TrialsRanked { get; init; }

    public int? TrialsUnranked { get; init; }

    public required Figures Figures { get; init; }

    public IReadOnlyList<RecordingFigures>? Recordings { get; init; }

    /// <summary>Of the score that the group is ranked by.</summary>
    public Interval? Interval { get; init; }

    /// <summary>The names of the rows from which it cannot be told apart.</summary>
    public IReadOnlyList<string>? TiedWith { get; init; }

    /// <summary>An agent's are those of its ranked trials.</summary>
    public IReadOnlyList<Mark>? Marks { get; init; }

    public string? Remark => Remarks.Count > 0 ? string.Join(' ', Remarks) : null;

    /// <summary>What went wrong, a sentence for each thing.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>Trials are averaged if they have the same.</summary>
    [JsonIgnore]
    public (string? Agent, string? Model, string? Effort) Entrant => (Agent, Model, Effort);

    public IReadOnlyList<TrialEvidence>? Evidence { get; init; }

    /// <summary>The trials behind it, lowest score first.</summary>
    [JsonIgnore]
    public IReadOnlyList<FoundTrial> Sources { get; init; } = [];

    /// <summary>The median trial, or the lower of the middle two: the best would flatter the agent.</summary>
    [JsonIgnore]
    public FoundTrial Typical => Sources[(Sources.Count - 1) / 2];
}

using CloneBench.Recordings;

namespace CloneBench.Authoring.Exploring;

internal enum MoveKind
{
    Open,
    Follow,
    Press,
    Scroll,
    Proposed,
    Submit,
    SubmitEmpty,
    SubmitLong,
    SubmitNegative,
    SubmitMarkup,
    SubmitTwice,
}

/// <summary>One thing a user could do in a state.</summary>
/// <param name="Kind">What sort of thing.</param>
/// <param name="Key">The same wherever the same thing is on offer, so that it is tried once.</param>
/// <param name="Description">A sentence that tells a person to do it.</param>
/// <param name="Actions">How it is done.</param>
internal sealed record Move(MoveKind Kind, string Key, string Description, IReadOnlyList<StepAction> Actions)
{
    public static Move Start { get; } = Open("/", "Open the site.");

    public Control? Control { get; init; }

    public Form? Form { get; init; }

    /// <summary>The same button under another heading may do something else. A link goes by where it leads.</summary>
    public string Surroundings => Form?.Surroundings ?? (Kind == MoveKind.Press ? Control?.Surroundings : null) ?? "";

    /// <summary>How many rounds it waits, so that a long list does not use up the limits before the rest is seen.</summary>
    public int DelayRounds { get; init; }

    /// <summary>Whether it misuses a form on purpose.</summary>
    public bool IsProbe => Form is not null && Kind != MoveKind.Submit;

    public Step Step =>
        new()
        {
            Type = StepType.Action,
            Description = Description,
            Actions = Actions,
        };

    public static Move Open(string address, string description) =>
        new(MoveKind.Open, $"open {address}", description, [new StepAction { Do = ActionKind.Goto, Url = address }]);
}

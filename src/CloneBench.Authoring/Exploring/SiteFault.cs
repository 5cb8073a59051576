namespace CloneBench.Authoring.Exploring;

internal enum FaultKind
{
    UncaughtError,
    ServerError,
    FailedRequest,
    BrokenImage,
    DeadControl,
    Unresponsive,
    EmptyInput,
    LongInput,
    NegativeInput,
    MarkupInput,
    DoubleSubmit,
}

internal enum Severity
{
    High,
    Medium,
    Low,
}

/// <summary>Something that is wrong with the site.</summary>
/// <param name="Kind">What sort of thing.</param>
/// <param name="Severity">How much it matters.</param>
/// <param name="Key">The same each time that the same fault shows.</param>
/// <param name="Title">One line that names it.</param>
/// <param name="Evidence">What was seen, a fact a line.</param>
internal sealed record SiteFault(FaultKind Kind, Severity Severity, string Key, string Title, IReadOnlyList<string> Evidence)
{
    /// <summary>What a fix must achieve.</summary>
    public string Remedy =>
        Kind switch
        {
            FaultKind.UncaughtError =>
                "Find why the error is thrown and mend the cause, so that the step does what it should. Do not just catch it.",
            FaultKind.ServerError => "Find why the server fails on this request and mend the cause. "
                + "Bad input should get a 4xx answer and a message on the page.",
            FaultKind.FailedRequest =>
                "Correct the address or supply what it asks for, and let the page tell the user when the request fails.",
            FaultKind.BrokenImage => "Correct the image's address or supply the file.",
            FaultKind.DeadControl => "Make the control do what its name says. If it has no purpose, take it out.",
            FaultKind.Unresponsive => "Find the loop, redirect or request that never ends, and end it.",
            FaultKind.EmptyInput =>
                "Refuse the form while the fields it needs are empty, and say which they are. Check on the server too, "
                    + "if there is one.",
            FaultKind.LongInput =>
                "Limit the length of each field, and let long words wrap or be cut off wherever they are shown.",
            FaultKind.NegativeInput =>
                "Refuse numbers below the lowest that makes sense, and say so. Check on the server too, if there is one.",
            FaultKind.MarkupInput => "Show typed text as text: set textContent, or escape it wherever it goes into HTML.",
            FaultKind.DoubleSubmit => "Ignore or disable the button from the first press until the submission has ended.",
            _ => throw new InvalidOperationException($"{Kind} has no remedy."),
        };
}

/// <summary>A fault, and the first way that was found to it.</summary>
/// <param name="Fault">What is wrong.</param>
/// <param name="State">The state that it belongs to.</param>
/// <param name="MovesFromStart">The moves that show it, from opening the site.</param>
/// <param name="Screenshot">The page after the last of them, unless it hung.</param>
internal sealed record FoundFault(SiteFault Fault, SiteState State, IReadOnlyList<Move> MovesFromStart, byte[]? Screenshot);

using System.Collections.Concurrent;

namespace CloneBench.Authoring.Exploring;

/// <summary>A distinct thing that the site shows, and the first way that was found to it.</summary>
internal sealed class SiteState(int number, SiteState? parent, Move move, MoveOutcome outcome, AvailableMoves offers)
{
    public string Id { get; } = FormattableString.Invariant($"S{number}");

    public SiteState? Parent => parent;

    /// <summary>What leads here from the parent.</summary>
    public Move Move => move;

    public MoveOutcome Outcome => outcome;

    public AvailableMoves Offers => offers;

    public Uri Url { get; } = outcome.Url!;

    public PageSurvey Survey { get; } = outcome.Survey!;

    public StateFingerprint Fingerprint { get; } = StateFingerprint.Of(outcome.Survey!, outcome.Url!);

    public string Title => Survey.Title.Length > 0 ? Survey.Title : Url.AbsolutePath;

    /// <summary>The states from the first to this one.</summary>
    public IReadOnlyList<SiteState> StatesFromStart => [.. parent?.StatesFromStart ?? [], this];

    public IReadOnlyList<Move> MovesFromStart => [.. StatesFromStart.Select(state => state.Move)];

    public bool Resembles(MoveOutcome other) =>
        other is { Survey: { } survey, Url: { } url }
        && StateFingerprint.Of(survey, url) is var fingerprint
        && (
            fingerprint.Wording == Fingerprint.Wording
            || (fingerprint.Outline == Fingerprint.Outline && fingerprint.Outline != parent?.Fingerprint.Outline)
        );
}

/// <summary>A move that was made, and where it led.</summary>
internal sealed record Transition(SiteState From, Move Move, SiteState To, MoveOutcome Outcome);

/// <summary>The states found so far. Moves that are running may read it while it grows.</summary>
internal sealed class SiteMap(RequestPolicy policy)
{
    private readonly ConcurrentDictionary<string, SiteState> _known = new();
    private readonly List<SiteState> _states = [];
    private readonly List<Transition> _transitions = [];

    public IReadOnlyList<SiteState> States => _states;

    public IReadOnlyList<Transition> Transitions => _transitions;

    /// <summary>Whether the outcome is a state, and one that has not been seen.</summary>
    public bool IsNew(SiteState? from, Move move, MoveOutcome outcome) =>
        IsState(from, move, outcome) && Recognise(from, move, outcome) is null;

    /// <summary>Notes where a move led, and gives the state if it is new.</summary>
    public SiteState? Add(SiteState? from, Move move, MoveOutcome outcome)
    {
        if (!IsState(from, move, outcome))
            return null;
        var known = Recognise(from, move, outcome);
        var state = known
            ?? new SiteState(_states.Count + 1, from, move, outcome, AvailableMoves.On(outcome.Survey!, outcome.Url!, policy));
        if (from is not null && from != state)
            _transitions.Add(new(from, move, state, outcome with { Screenshot = null }));
        if (known is not null)
            return null;

        _states.Add(state);
        // The end of a page has the outline of its top, and that outline must keep meaning the top.
        string[] keys = move.Kind == MoveKind.Scroll ? [] : [state.Fingerprint.Outline, state.Fingerprint.Wording];
        foreach (var key in keys)
            _known.TryAdd(key, state);
        return state;
    }

    // The errors of an empty form are part of a site's design, so they are a state. What other misuse leaves behind is not.
    private bool IsState(SiteState? from, Move move, MoveOutcome outcome) =>
        outcome is { Survey: not null, PageStatus: not >= 400 }
        && (
            from is null
            || !outcome.GuardedRequests.Any(request =>
                request.Decision is RequestDecision.Destructive or RequestDecision.OffSite || IsStoppedSubmission(move, request)
            )
        )
        && (!move.IsProbe || (move.Kind == MoveKind.SubmitEmpty && outcome.Survey.Text.Complaints > outcome.Before.Complaints));

    private bool IsStoppedSubmission(Move move, GuardedRequest request) =>
        move.Form is not null
        && request is { Decision: RequestDecision.Withheld, IsSubmission: true }
        && policy.IsOnSite(request.Url);

    private SiteState? Recognise(SiteState? from, Move move, MoveOutcome outcome)
    {
        if (move.Kind == MoveKind.Scroll)
            return null;
        var fingerprint = StateFingerprint.Of(outcome.Survey!, outcome.Url!);
        if (fingerprint.Outline != from?.Fingerprint.Outline || outcome.Loaded)
            return _known.GetValueOrDefault(fingerprint.Wording) ?? _known.GetValueOrDefault(fingerprint.Outline);
        // Plain text may vary from visit to visit, so it counts only where the move itself changed it.
        return StateFingerprint.WordingOf(outcome.Survey!.Text).SequenceEqual(StateFingerprint.WordingOf(outcome.Before))
            ? from
            : _known.GetValueOrDefault(fingerprint.Wording);
    }
}

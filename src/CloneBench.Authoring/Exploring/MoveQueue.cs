namespace CloneBench.Authoring.Exploring;

/// <summary>A move that is to be tried in a state.</summary>
internal sealed record PendingMove(SiteState? From, Move Move)
{
    /// <summary>For a move that misuses a form, what came of sending that form with good values.</summary>
    public MoveOutcome? Usual { get; init; }

    /// <summary>Whether it is known beforehand to write.</summary>
    public bool Writes => From?.Outcome.Writes == true || Usual?.Writes == true;
}

/// <summary>What is still to be tried, in rounds. What is least like anything tried so far comes first.</summary>
internal sealed class MoveQueue
{
    /// <summary>How long a control waits if its like was tried under another heading. So one product reaches the checkout before
    /// the tabs of all the others are tried.</summary>
    private const int RoundsForARepeat = 5;

    /// <summary>
    /// How long a link waits that only sorts, filters or translates a known page, so that other pages come first.
    /// </summary>
    private const int RoundsForAQuery = 3;

    private readonly HashSet<string> _pages = [];
    private readonly SortedDictionary<int, List<PendingMove>> _rounds = [];
    private readonly HashSet<(string Key, string Surroundings)> _planned = [];
    private readonly HashSet<string> _keys = [];
    private int _round;

    /// <summary>How many attempts were ever added.</summary>
    public int Added { get; private set; }

    /// <summary>Adds the moves that have not been planned in another state.</summary>
    public void Offer(SiteState state, IEnumerable<Move> moves)
    {
        _pages.Add(StateFingerprint.PageOf(state.Url));
        // "Next" has to be pressed again for as long as it leads somewhere new.
        var again =
            state.Move.Kind == MoveKind.Press && state.Fingerprint.Outline != state.Parent!.Fingerprint.Outline
                ? state.Move.Key
                : null;
        foreach (var move in moves.Where(move => _planned.Add((move.Key, move.Surroundings)) || move.Key == again))
        {
            var isRepeat = !_keys.Add(move.Key) && move.Key != again;
            var delay = move.DelayRounds + (isRepeat ? RoundsForARepeat : 0) + (OnlyChangesQuery(move) ? RoundsForAQuery : 0);
            Add(new PendingMove(state, move), delay);
        }
    }

    public void Add(PendingMove attempt, int wait = 0)
    {
        var round = _round + 1 + wait;
        _rounds.TryAdd(round, []);
        _rounds[round].Add(attempt);
        Added++;
    }

    /// <summary>Null when nothing is left.</summary>
    public List<PendingMove>? TakeRound()
    {
        if (_rounds.Count == 0)
            return null;
        _round = _rounds.Keys.First();
        _rounds.Remove(_round, out var attempts);
        // Links first, so that a limit cuts off a page's details and not whole pages.
        return [.. attempts!.OrderBy(attempt => attempt.Move.Kind != MoveKind.Follow)];
    }

    /// <summary>Also notes the link's page as known.</summary>
    private bool OnlyChangesQuery(Move move)
    {
        if (move is not { Kind: MoveKind.Follow, Control.Href: { } href })
            return false;
        var url = new Uri(href);
        var isKnownPage = !_pages.Add(StateFingerprint.PageOf(url));
        return isKnownPage && url.Query.Length > 0;
    }
}

namespace CloneBench.Authoring.Exploring;

internal enum StopReason
{
    /// <summary>Every move was tried.</summary>
    Exhausted,
    MaxStates,
    Budget,
    Interrupted,
}

/// <summary>All that was learnt about a site, in the order it was learnt.</summary>
internal sealed class ExplorationResult(RequestPolicy policy)
{
    private readonly HashSet<string> _faultKeys = [];
    private readonly HashSet<string> _followed = [];

    public RequestPolicy Policy => policy;

    public SiteMap Map { get; } = new(policy);

    public List<FoundFault> Faults { get; } = [];

    public List<AvoidedControl> Avoided { get; } = [];

    public List<string> Warnings { get; } = [];

    public int MovesTried { get; set; }

    public int MovesLeft { get; set; }

    public StopReason Ending { get; set; }

    /// <summary>Keeps a fault unless it was seen before, and says whether it is new.</summary>
    public bool Note(FoundFault found)
    {
        var isNew = _faultKeys.Add(found.Fault.Key);
        if (isNew)
            Faults.Add(found);
        return isNew;
    }

    /// <summary>One link to each address of the site that was seen and never opened.</summary>
    public IEnumerable<Control> LinksLeft
    {
        get
        {
            var opened = _followed.Concat(Map.States.Select(state => StateFingerprint.LinkOf(state.Url))).ToHashSet();
            return Map
                .States.SelectMany(state => state.Offers.Moves)
                .Where(move => move.Kind == MoveKind.Follow)
                .Select(move => move.Control!)
                .Where(link => opened.Add(AddressOf(link)))
                .ToList();
        }
    }

    /// <summary>Counts a move, and says why if it led to nothing that could be looked at.</summary>
    public void NoteTried(SiteState? from, Move move, MoveOutcome outcome)
    {
        MovesTried++;
        if (move.Kind == MoveKind.Follow)
            _followed.Add(AddressOf(move.Control!));
        NoteStopped(move, outcome);
        if (outcome is { Problem: { } problem, PageLost: false })
            Warnings.Add(policy.Shorten($"Not done in {from!.Id}: {move.Description} {problem}"));
        else if (outcome is { Url: { } url, Survey: null, PageStatus: not >= 400 })
            Avoided.Add(new(policy.Shorten(url.GetLeftPart(UriPartial.Path)), AvoidedControl.NoPage));
        else if (outcome is { PageStatus: 401 or 403 or 429 })
            Warnings.Add($"Turned away with HTTP {outcome.PageStatus} in {from!.Id}: {move.Description}");
    }

    private static string AddressOf(Control link) => StateFingerprint.LinkOf(new Uri(link.Href!));

    private void NoteStopped(Move move, MoveOutcome outcome)
    {
        var stopped = outcome.GuardedRequests.Where(request =>
            request.Decision is RequestDecision.Withheld or RequestDecision.Destructive or RequestDecision.OffSite
        );
        Avoided.AddRange(
            stopped
                .OrderBy(request => request.Endpoint, StringComparer.Ordinal)
                .Select(request => new AvoidedControl(
                    request.Method == "CONFIRM" ? $"The question after: {move.Description}" : policy.Shorten(request.Endpoint),
                    request.Decision switch
                    {
                        RequestDecision.Withheld => AvoidedControl.Write,
                        RequestDecision.Destructive => AvoidedControl.Destructive,
                        _ => AvoidedControl.OffSite,
                    }
                ))
        );
    }
}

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
internal sealed class ExplorationResult(RequestPolicy boundary)
{
    private readonly HashSet<string> _faultKeys = [];

    public RequestPolicy Boundary => boundary;

    public SiteMap Map { get; } = new(boundary);

    public List<FoundFault> Sightings { get; } = [];

    public List<AvoidedControl> Avoided { get; } = [];

    public List<string> Warnings { get; } = [];

    public int MovesTried { get; set; }

    public int MovesLeft { get; set; }

    public StopReason Ending { get; set; }

    /// <summary>Keeps a fault unless it was seen before, and says whether it is new.</summary>
    public bool Note(FoundFault sighting)
    {
        var isNew = _faultKeys.Add(sighting.Fault.Key);
        if (isNew)
            Sightings.Add(sighting);
        return isNew;
    }

    public void NoteStopped(Move move, MoveOutcome outcome)
    {
        var stopped = outcome.Crossings.Where(crossing =>
            crossing.Passage is RequestDecision.Withheld or RequestDecision.Hazard or RequestDecision.OffSite
        );
        Avoided.AddRange(
            stopped
                .OrderBy(crossing => crossing.Endpoint, StringComparer.Ordinal)
                .Select(crossing => new AvoidedControl(
                    crossing.Method == "CONFIRM"
                        ? $"The question after: {move.Description}"
                        : boundary.Shorten(crossing.Endpoint),
                    crossing.Passage switch
                    {
                        RequestDecision.Withheld => AvoidedControl.Write,
                        RequestDecision.Hazard => AvoidedControl.Hazard,
                        _ => AvoidedControl.OffSite,
                    }
                ))
        );
    }
}

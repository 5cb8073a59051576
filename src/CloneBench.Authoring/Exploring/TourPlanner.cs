using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Exploring;

/// <summary>One move of a tour, and whether the state it leads to is asserted there.</summary>
internal sealed record PlannedMove(Move Move, SiteState To, bool Asserts);

/// <summary>The plan of one recording.</summary>
internal sealed record PlannedTour(IReadOnlyList<PlannedMove> Legs)
{
    public IEnumerable<SiteState> Covers => Legs.Where(leg => leg.Asserts).Select(leg => leg.To);

    public IReadOnlyList<Step> Steps =>
        [.. Legs.SelectMany(leg => leg.Asserts ? [leg.Move.Step, Assertion(leg.To)] : new[] { leg.Move.Step })];

    private static Step Assertion(SiteState state) =>
        new()
        {
            Type = StepType.Assert,
            Description =
                state.Parent is null || state.Parent.Title != state.Title
                    ? $"\"{state.Title}\" is shown."
                    : $"\"{state.Title}\" after: {state.Move.Description}",
        };
}

/// <summary>Plans tours that assert each state once, always going on to the nearest state that is left.</summary>
internal sealed class TourPlanner(SiteMap map, Uri site)
{
    /// <summary>About the length of Cloning Bench's recordings.</summary>
    private const int MaxAssertions = 12;

    private readonly ILookup<SiteState, Transition> _from = map.Transitions.ToLookup(transition => transition.From);
    private readonly UrlMap _urls = new(site, site.AbsoluteUri);

    /// <summary>
    /// A short cut can lead astray, where two states differ in a way that does not show. The tour then ends before it.
    /// </summary>
    /// <param name="follow">Plays a tour, and says how many of its legs go as planned.</param>
    public async Task<List<PlannedTour>> PlanAsync(Func<PlannedTour, Task<int>> follow)
    {
        List<PlannedTour> tours = [];
        for (var left = map.States.ToList(); left.Count > 0; left.RemoveAll(tours[^1].Covers.Contains))
        {
            var tour = Through([.. left]);
            var sound = tour.Legs.Select(leg => leg.Move).SequenceEqual(tour.Legs[^1].To.Way)
                ? tour.Legs.Count
                : await follow(tour);
            var kept = tour.Legs.Take(sound).Reverse().SkipWhile(leg => !leg.Asserts).Reverse().ToList();
            tours.Add(
                new(
                    kept.Count > 0
                        ? kept
                        : [.. left[0].Line.Select(state => new PlannedMove(state.Move, state, state == left[0]))]
                )
            );
        }

        return tours;
    }

    private static bool StoreTheSame(PageSurvey one, PageSurvey other) =>
        one.Stored.Count == other.Stored.Count && !one.Stored.Except(other.Stored).Any();

    private PlannedTour Through(HashSet<SiteState> left)
    {
        List<PlannedMove> legs = [new(Move.Start, map.States[0], left.Remove(map.States[0]))];
        while (legs.Count(leg => leg.Asserts) < MaxAssertions && RouteToNearest(legs[^1].To, left) is { } route)
            legs.AddRange(route.Select(leg => leg with { Asserts = left.Remove(leg.To) }));
        return new(legs);
    }

    private List<PlannedMove>? RouteToNearest(SiteState start, HashSet<SiteState> wanted)
    {
        HashSet<SiteState> reached = [start];
        for (
            List<List<PlannedMove>> routes =
            [
                [],
            ];
            routes.Count > 0;

        )
        {
            routes =
            [
                .. routes.SelectMany(route =>
                    LegsFrom(route is [.., var last] ? last.To : start)
                        .Where(leg => reached.Add(leg.To))
                        .Select(leg => (List<PlannedMove>)[.. route, leg])
                ),
            ];
            // A page's own states first: coming back for them would cost a step.
            if (routes.Where(route => wanted.Contains(route[^1].To)).MinBy(route => route[^1].To.Outcome.Loaded) is { } found)
                return found;
        }

        return null;
    }

    private IEnumerable<PlannedMove> LegsFrom(SiteState state)
    {
        // A move that ended in a known state may still have stored something, which would show later.
        foreach (
            var made in _from[state]
                .Where(made =>
                    StoreTheSame(made.Outcome.Survey!, made.To.Survey) && (made.To.Move == made.Move || !made.Outcome.Writes)
                )
        )
            yield return new(made.Move, made.To, false);

        // Loading a page forgets all but what is stored, so a link that was followed elsewhere leads to the same state from here.
        var loads = map
            .Transitions.Where(made =>
                made is { Move.Kind: MoveKind.Follow, Outcome.Loaded: true }
                && StoreTheSame(state.Survey, made.From.Survey)
                && StoreTheSame(made.Outcome.Survey!, made.To.Survey)
            )
            .ToList();
        foreach (var made in loads)
        {
            if (
                state.Offers.Moves.FirstOrDefault(move =>
                    move.Kind == MoveKind.Follow && move.Control!.Href == made.Move.Control!.Href
                ) is
                { } link
            )
                yield return new(link, made.To, false);
        }

        // An address with a fragment would not load anew.
        foreach (
            var page in loads.Where(made =>
                made.To.Move == made.Move && _urls.Resolve(made.To.Url.PathAndQuery).AbsoluteUri == made.To.Url.AbsoluteUri
            )
        )
            yield return new(Move.Open(page.To.Url.PathAndQuery, $"Open {page.To.Url.PathAndQuery}."), page.To, false);
        if (site.Fragment.Length == 0 && StoreTheSame(state.Survey, map.States[0].Survey))
            yield return new(Move.Start, map.States[0], false);
    }
}

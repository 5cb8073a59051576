using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Exploring;

/// <summary>One move of a tour, and whether the state it leads to is asserted there.</summary>
internal sealed record PlannedMove(Move Move, SiteState To, bool Asserts);

/// <summary>The plan of one recording.</summary>
internal sealed record PlannedTour(IReadOnlyList<PlannedMove> Moves)
{
    public IEnumerable<SiteState> Covers => Moves.Where(planned => planned.Asserts).Select(planned => planned.To);

    public IReadOnlyList<Step> Steps =>
        [
            .. Moves.SelectMany(planned =>
                planned.Asserts ? [planned.Move.Step, Assertion(planned.To)] : new[] { planned.Move.Step }
            ),
        ];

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
    /// A short cut can end in the wrong state, if two states differ in a way that does not show. The tour then stops before it.
    /// </summary>
    /// <param name="follow">Plays a tour, and says how many of its moves go as planned.</param>
    public async Task<List<PlannedTour>> PlanAsync(Func<PlannedTour, Task<int>> follow)
    {
        List<PlannedTour> tours = [];
        for (var left = map.States.ToList(); left.Count > 0; left.RemoveAll(tours[^1].Covers.Contains))
        {
            var tour = Through([.. left]);
            var asPlanned = tour.Moves.Select(planned => planned.Move).SequenceEqual(tour.Moves[^1].To.MovesFromStart)
                ? tour.Moves.Count
                : await follow(tour);
            var kept = tour.Moves.Take(asPlanned).Reverse().SkipWhile(planned => !planned.Asserts).Reverse().ToList();
            tours.Add(
                new(
                    kept.Count > 0
                        ? kept
                        : [.. left[0].StatesFromStart.Select(state => new PlannedMove(state.Move, state, state == left[0]))]
                )
            );
        }

        return tours;
    }

    private static bool StoreTheSame(PageSurvey one, PageSurvey other) =>
        one.Stored.Count == other.Stored.Count && !one.Stored.Except(other.Stored).Any();

    private PlannedTour Through(HashSet<SiteState> left)
    {
        List<PlannedMove> moves = [new(Move.Start, map.States[0], left.Remove(map.States[0]))];
        while (moves.Count(planned => planned.Asserts) < MaxAssertions && RouteToNearest(moves[^1].To, left) is { } route)
            moves.AddRange(route.Select(planned => planned with { Asserts = left.Remove(planned.To) }));
        return new(moves);
    }

    private List<PlannedMove>? RouteToNearest(SiteState start, HashSet<SiteState> wanted)
    {
        HashSet<SiteState> reached = [start];
        List<PlannedMove> noMoves = [];
        List<List<PlannedMove>> routes = [noMoves];
        while (routes.Count > 0)
        {
            routes =
            [
                .. routes.SelectMany(route =>
                    MovesFrom(route is [.., var last] ? last.To : start)
                        .Where(planned => reached.Add(planned.To))
                        .Select(planned => (List<PlannedMove>)[.. route, planned])
                ),
            ];
            // A page's own states first: coming back for them would cost a step.
            if (routes.Where(route => wanted.Contains(route[^1].To)).MinBy(route => route[^1].To.Outcome.Loaded) is { } found)
                return found;
        }

        return null;
    }

    private IEnumerable<PlannedMove> MovesFrom(SiteState state)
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

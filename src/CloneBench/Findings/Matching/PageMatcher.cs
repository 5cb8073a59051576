namespace CloneBench.Findings.Matching;

/// <summary>
/// Finds each piece's twin. Text and names go first, then pictures and changed text by where their neighbours went, then
/// boxes by what they hold. Classes and ids play no part, and neither page needs the other's wrappers.
/// </summary>
internal static class PageMatcher
{
    /// <summary>Cloning Bench cuts names at 50 characters, spaces included.</summary>
    private const int KeyLength = 32;

    private const int MaxWeighedPairs = 40_000;
    private const int MaxGuideRenewals = 12;

    public static void Match(PageTree expected, PageTree actual)
    {
        Link(expected.Root, actual.Root);
        var theirs = actual.Pieces.ToLookup(piece => KeyOf(piece, expected.IsDetailed));
        var alike = expected
            .Pieces.GroupBy(piece => KeyOf(piece, expected.IsDetailed))
            .Where(group => group.Key is not null)
            .Select(group => (Expected: group.ToList(), Actual: theirs[group.Key].ToList()))
            .ToList();
        foreach (var (one, other) in alike.Where(group => group.Expected.Count == 1 && group.Actual.Count == 1))
            Link(one[0], other[0]);

        var guides = new PositionPredictor(expected, actual);
        var renewals = 0;
        foreach (var (ours, others) in alike.Where(group => group.Expected.Count * group.Actual.Count > 1))
        {
            LinkRepeats(ours, others, guides);
            // Where a row is there twice, either copy will do, but all its texts must come from the same one.
            if (ours.Count != others.Count && renewals++ < MaxGuideRenewals)
                guides = new PositionPredictor(expected, actual);
        }

        guides = new PositionPredictor(expected, actual);
        LinkLeftovers(expected, actual, guides.Distance);
        BoxMatcher.Match(expected, actual);
        LinkLeftovers(expected, actual, PositionPredictor.DistanceInParent);
        BoxMatcher.Match(expected, actual);
    }

    /// <summary>Links the cheapest candidates first, each piece once.</summary>
    public static void LinkCheapest(IEnumerable<(PagePart Expected, PagePart Actual, double Cost)> candidates)
    {
        foreach (var (one, other, _) in Cheapest(candidates))
            Link(one, other);
    }

    private static List<(PagePart Expected, PagePart Actual, double Cost)> Cheapest(
        IEnumerable<(PagePart Expected, PagePart Actual, double Cost)> candidates
    )
    {
        HashSet<PagePart> taken = [];
        return
        [
            .. candidates
                .OrderBy(candidate => candidate.Cost)
                .Where(candidate =>
                    !taken.Contains(candidate.Expected) && taken.Add(candidate.Actual) && taken.Add(candidate.Expected)
                ),
        ];
    }

    private static void Link(PagePart expected, PagePart actual) => (expected.Twin, actual.Twin) = (actual, expected);

    private static string? KeyOf(PagePart piece, bool isWhole) =>
        piece switch
        {
            { Kind: PagePartKind.Text } => string.Concat(
                piece.Text.ToUpperInvariant().Where(c => c != ' ').Take(isWhole ? int.MaxValue : KeyLength)
            ),
            { Kind: PagePartKind.Picture, Element.Name: [_, ..] name } => $"picture {name}",
            { Kind: PagePartKind.Picture, Parent: { Children.Count: 1, Element.Name: [_, ..] name } } => $"picture {name}",
            _ => null,
        };

    private static void LinkRepeats(List<PagePart> expected, List<PagePart> actual, PositionPredictor guides)
    {
        var inOrder = expected.Zip(actual, (one, other) => (one, other, Cost: guides.Distance(one, other))).ToList();
        if (expected.Count * actual.Count > MaxWeighedPairs)
        {
            LinkCheapest(inOrder);
            return;
        }

        var nearest = Cheapest(expected.SelectMany(one => actual.Select(other => (one, other, guides.Distance(one, other)))));
        if (expected.Count != actual.Count)
            LinkCheapest(nearest.Where(candidate => candidate.Cost < 300));
        else
            LinkCheapest(inOrder.Sum(pair => pair.Cost) <= 1.2 * nearest.Sum(pair => pair.Cost) + 1 ? inOrder : nearest);
    }

    private static void LinkLeftovers(PageTree expected, PageTree actual, Func<PagePart, PagePart, double> distance)
    {
        const double MaxCost = 64;
        static List<PagePart> Left(PageTree scene) =>
            [
                .. scene
                    .Pieces.Where(piece => piece is { Twin: null, Children.Count: 0 })
                    .OrderBy(piece => !piece.IsShown)
                    .Take(600),
            ];

        var others = Left(actual);
        LinkCheapest(
            from one in Left(expected)
            from other in others
            where (one.Kind == PagePartKind.Text) == (other.Kind == PagePartKind.Text)
            let apart = distance(one, other)
            where apart < 4 * MaxCost
            let cost = one.Kind == PagePartKind.Text
                ? apart * (1 - 0.75 * TextSimilarity.Likeness(one.Text, other.Text)) + Unlikeness(one, other)
                : apart + Unlikeness(one, other)
            where cost < MaxCost
            select (one, other, cost)
        );
    }

    private static double Unlikeness(PagePart one, PagePart other) =>
        one.Kind == PagePartKind.Text
            ? 20 * (1 - TextSimilarity.Likeness(one.Text, other.Text)) + (one["font-size"] == other["font-size"] ? 0 : 15)
            : 30 * BoxMatcher.SizeDifference(one.Bounds, other.Bounds)
                + (one.Kind == other.Kind ? 0 : 25)
                + (one.Element.Image == other.Element.Image ? 0 : 6)
                + (one.HasInk == other.HasInk ? 0 : 20)
                + (one.Element.Role == other.Element.Role ? 0 : 4);
}

using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Accounts for the ink of two pages, tile by tile. Content earns most when it is the same drawing, less when it is
/// the same word in other letters, and a little when something of its kind is near. No ink is counted twice.
/// </summary>
internal sealed class ContentMatch
{
    /// <summary>What a word earns at most when it is drawn another way.</summary>
    private const float WordCredit = 0.8f;

    /// <summary>What unrecognised content earns at most for being the right amount in the right place.</summary>
    private const float LayoutCredit = 0.2f;

    /// <summary>Pixels around a word or a tile that take in its softened edges and the colours on both sides of them.</summary>
    private const int Fringe = 2;

    private readonly TiledImage reference,
        subject;
    private readonly TileGrid grid;

    /// <summary>The share of each tile's ink that is accounted for, in the reference and in the subject.</summary>
    private readonly float[] found,
        used;

    public ContentMatch(TiledImage reference, TiledImage subject)
    {
        (this.reference, this.subject, grid) = (reference, subject, reference.Grid);
        (found, used, Credit, Surplus) = (
            new float[grid.Count],
            new float[grid.Count],
            new float[grid.Count],
            new float[grid.Count]
        );

        // The cheapest search goes first, and each spends its time on what those before it left.
        var search = new TileSearch(reference.Ink, subject.Ink);
        search.LookInPlace();
        var words = WordSearch.Pair(LooseWords(reference, search), LooseWords(subject, search));
        foreach (var word in words)
            search.Follow(word.Expected, word.Shift);
        search.LookAround();
        foreach (var (area, shift) in BlockSearch.Leads(reference, subject, search.Matches))
            search.Follow(area, shift, reach: BlockSearch.Zoom);
        search.ShareShifts();
        Tiles = search.Matches;

        CreditTiles();
        CreditWords(words);
        CreditLayout();
    }

    public IReadOnlyList<TileMatch> Tiles { get; }

    /// <summary>The share of its weight that each tile of the reference earns.</summary>
    public float[] Credit { get; }

    /// <summary>The weight in each tile of the subject that stands for nothing in the reference.</summary>
    public float[] Surplus { get; }

    /// <summary>The words that are not already accounted for where they stand.</summary>
    private static List<WordShape> LooseWords(TiledImage sheet, TileSearch search) =>
        [.. WordShape.FindIn(sheet).Where(word => !sheet.Grid.Under(word.Bounds).All(search.IsInPlace))];

    /// <summary>The best matches claim their pixels of the subject first, so one row cannot stand in for ten.</summary>
    private void CreditTiles()
    {
        using var claims = new MatchedPixelMap(reference.Ink, subject.Ink);
        var matched = Enumerable.Range(0, grid.Count).Where(tile => Tiles[tile].Likeness > 0);
        foreach (var tile in matched.OrderByDescending(tile => Tiles[tile].Merit))
            found[tile] = claims.Claim(tile, Tiles[tile].Shift, Tiles[tile].Likeness);

        // In the page's order, since jumping about a tall one misses the processor's cache.
        foreach (var tile in matched)
        {
            var (match, bounds) = (Tiles[tile], Rect.Inflate(grid.Bounds(tile), Fringe, Fringe));
            Credit[tile] = found[tile] * CreditCurves.Closeness(match.Shift) * ColourAgreement(bounds, bounds + match.Shift);
        }

        for (var tile = 0; tile < grid.Count; tile++)
            used[tile] = claims.ShareClaimed(tile);
    }

    private void CreditWords(List<WordMatch> words)
    {
        var (inWords, earned, inSubjectWords) = (new float[grid.Count], new float[grid.Count], new float[grid.Count]);
        foreach (var word in words)
        {
            var expected = Rect.Inflate(word.Expected, Fringe, Fringe);
            var actual = Rect.Inflate(word.Actual, Fringe, Fringe);
            var credit = WordCredit * word.SizeAgreement * CreditCurves.Closeness(word.Shift) * ColourAgreement(expected, actual);
            foreach (var (tile, share) in Shares(reference.Ink, expected))
            {
                inWords[tile] += share * word.Likeness;
                earned[tile] += share * word.Likeness * credit;
            }

            foreach (var (tile, share) in Shares(subject.Ink, actual))
                inSubjectWords[tile] += share * word.Likeness;
        }

        for (var tile = 0; tile < grid.Count; tile++)
        {
            Credit[tile] += (1 - found[tile]) * earned[tile] / Math.Max(1, inWords[tile]);
            found[tile] += (1 - found[tile]) * Math.Min(1, inWords[tile]);
            used[tile] += (1 - used[tile]) * Math.Min(1, inSubjectWords[tile]);
        }
    }

    private void CreditLayout()
    {
        Compare(reference.Ink.Detail, subject.Ink.Detail);
        Compare(reference.Ink.Line, subject.Ink.Line);

        void Compare(float[] expected, float[] actual)
        {
            float[] missing = [.. expected.Select((weight, tile) => weight * (1 - found[tile]))];
            float[] spare = [.. actual.Select((weight, tile) => weight * (1 - used[tile]))];
            var agreement = NeighbourhoodComparison.Agreement(grid, missing, spare);
            for (var tile = 0; tile < grid.Count; tile++)
            {
                if (missing[tile] > 0)
                    Credit[tile] += LayoutCredit * agreement[tile] * missing[tile] / reference.Ink.Weight(tile);
                Surplus[tile] += spare[tile] * (1 - agreement[tile]);
            }
        }
    }

    private IEnumerable<(int Tile, float Share)> Shares(EdgeMap ink, Rect area) =>
        grid.Under(area)
            .Where(tile => ink.Amount[tile] > 0)
            .Select(tile => (tile, (float)ink.AmountIn(area.Intersect(grid.Bounds(tile))) / ink.Amount[tile]));

    private float ColourAgreement(Rect expected, Rect actual) =>
        AreaColours.Of(reference, expected).Agreement(AreaColours.Of(subject, actual));
}

using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// What each tile of the reference earns, and what each tile of the subject adds. Content earns most when it is the same
/// drawing, less when it is the same word or picture drawn another way, and a little when a like amount of ink is in its place.
/// No ink is counted twice.
/// </summary>
internal sealed class ContentCredit
{
    /// <summary>What a word earns at most when it is drawn another way.</summary>
    private const float WordCredit = 0.71f;

    /// <summary>What a picture earns at most when it is drawn at another size.</summary>
    private const float ResizedPictureCredit = 0.9f;

    /// <summary>What a part of a plain box earns for having the right colour, when the box itself is not found.</summary>
    private const float ShapelessBoxCredit = 0.45f;

    /// <summary>What unrecognised content earns at most for being the right amount of ink in the right place.</summary>
    private const float LayoutCredit = 0.33f;

    /// <summary>Pixels around a word or a tile that take in its softened edges and the colours on both sides of them.</summary>
    private const int Fringe = 2;

    /// <summary>
    /// A picture with less than this share of the right amount of ink is blurred, and starts to lose its credit.
    /// </summary>
    private const float SharpEnough = 0.6f;

    /// <summary>A picture with this share of the right amount of ink is only a smear of colour, and earns nothing.</summary>
    private const float Smeared = 0.3f;

    /// <summary>The share of a page's ink that can be found in a page that has nothing to do with it.</summary>
    private const float FoundOnAnotherPage = 0.15f;

    /// <summary>When this share of a page's ink is found, the subject is certainly a clone of it.</summary>
    private const float FoundOnTheSamePage = 0.45f;

    private readonly TiledImage reference;
    private readonly TiledImage subject;
    private readonly TileGrid grid;

    /// <summary>The share of each reference tile's ink that has been found in the subject.</summary>
    private readonly float[] found;

    /// <summary>The share of each subject tile's ink that already stands for some of the reference's.</summary>
    private readonly float[] used;

    public ContentCredit(TiledImage reference, TiledImage subject, ContentMatch match)
    {
        this.reference = reference;
        this.subject = subject;
        grid = reference.Grid;
        found = new float[grid.Count];
        used = new float[grid.Count];
        InkCredit = new float[grid.Count];
        PictureCredit = new float[grid.Count];
        BackgroundExcused = new float[grid.Count];
        Surplus = new float[grid.Count];

        CreditTiles(match.Tiles);
        foreach (var picture in match.Pictures)
            CreditPicture(picture);
        CreditWords(match.Words);
        CreditBoxes(match.Boxes);

        var fillerShares = FillerShares(match);
        DiscountFiller(match.Tiles, fillerShares);
        CreditLayout(fillerShares);
    }

    /// <summary>The share of its ink's weight that each tile of the reference earns.</summary>
    public float[] InkCredit { get; }

    /// <summary>For each tile of a picture, the share that it earns of the weight it has for its area.</summary>
    public float[] PictureCredit { get; }

    /// <summary>
    /// The share of each tile's background error that is waived, because its picture has paid for being resized.
    /// </summary>
    public float[] BackgroundExcused { get; }

    /// <summary>The weight in each tile of the subject that stands for nothing in the reference.</summary>
    public float[] Surplus { get; }

    /// <summary>The best matches claim their pixels of the subject first, so that one row cannot stand in for ten.</summary>
    private void CreditTiles(IReadOnlyList<TileMatch> matches)
    {
        using var claimed = new MatchedPixelMap(reference.Ink, subject.Ink);
        var matched = Enumerable.Range(0, grid.Count).Where(tile => matches[tile].Likeness > 0);
        foreach (var tile in matched.OrderByDescending(tile => matches[tile].Merit))
            found[tile] = claimed.Claim(tile, matches[tile].Shift, matches[tile].Likeness);

        // In the page's order, because jumping about a tall page misses the processor's cache.
        foreach (var tile in matched)
        {
            var shift = matches[tile].Shift;
            var bounds = Rect.Inflate(grid.Bounds(tile), Fringe, Fringe);
            InkCredit[tile] =
                found[tile] * CreditCurves.Combine(CreditCurves.Closeness(shift), ColourAgreement(bounds, bounds + shift));
        }

        for (var tile = 0; tile < grid.Count; tile++)
            used[tile] = claimed.ShareClaimed(tile);
    }

    private void CreditPicture(PictureMatch picture)
    {
        var sharpness = Sharpness(picture);
        var placing = CreditCurves.Closeness(picture.Shift);
        if (picture.IsResized)
            placing = CreditCurves.Combine(
                placing,
                ResizedPictureCredit,
                CreditCurves.SizeAgreement(picture.Expected.Size, picture.Actual.Size)
            );

        foreach (var tile in grid.Under(picture.Expected))
        {
            var likeness = sharpness * picture.LikenessOf(tile);
            if (likeness == 0)
                continue;
            var part = grid.Bounds(tile).Intersect(picture.Expected);
            var colour = AreaColours.Of(reference, part).AgreementOfMeans(AreaColours.Of(subject, picture.InSubject(part)));
            var credit = likeness * placing * colour;
            PictureCredit[tile] = Math.Max(PictureCredit[tile], credit);
            if (!picture.IsResized)
                continue;

            // What the tile search found in a resized picture is mostly chance, so the better of the two counts.
            BackgroundExcused[tile] = likeness;
            InkCredit[tile] = Math.Max(InkCredit[tile], credit);
            found[tile] = Math.Max(found[tile], likeness);
        }

        foreach (var tile in picture.IsResized ? grid.Under(picture.Actual) : [])
        {
            var origin = picture.InReference(grid.Bounds(tile).Intersect(picture.Actual));
            var likeness = grid.Under(origin).Select(picture.LikenessOf).DefaultIfEmpty().Average();
            used[tile] = Math.Max(used[tile], sharpness * likeness);
        }
    }

    /// <summary>
    /// Pictures are compared in coarse cells, where a blurred copy would pass. This is 0 for one, and 1 for a sharp copy.
    /// </summary>
    private float Sharpness(PictureMatch picture)
    {
        var page = new Rect(default, grid.Size);
        var visible = picture.Actual.Intersect(page);
        if (visible.Width <= 0 || visible.Height <= 0)
            return 0;
        var origin = picture.InReference(visible).Intersect(page);

        // A smaller copy has less room for ink.
        var areaRatio = (float)visible.Width * visible.Height / Math.Max(1, origin.Width * origin.Height);
        var expected = grid.Under(origin).Sum(tile => (long)reference.Ink.Amount[tile]) * Math.Min(1, areaRatio);
        var actual = grid.Under(visible).Sum(tile => (long)subject.Ink.Amount[tile]);
        return expected == 0 ? 1 : CreditCurves.Ramp(actual / expected, Smeared, SharpEnough);
    }

    private void CreditWords(List<WordMatch> words)
    {
        var inWords = new float[grid.Count];
        var earned = new float[grid.Count];
        var inSubjectWords = new float[grid.Count];
        foreach (var word in words)
        {
            var expected = Rect.Inflate(word.Expected.Bounds, Fringe, Fringe);
            var actual = Rect.Inflate(word.Actual.Bounds, Fringe, Fringe);
            var colour = ColourAgreement(expected, actual);
            var closeness = CreditCurves.Closeness(PictureMatch.ShiftBetween(expected, actual));
            var credit = CreditCurves.Combine(WordCredit, word.SizeAgreement, closeness, colour);
            foreach (var (tile, share) in InkSharesIn(reference.Ink, expected))
            {
                inWords[tile] += share * word.Likeness;
                earned[tile] += share * word.Likeness * credit;
            }

            foreach (var (tile, share) in InkSharesIn(subject.Ink, actual))
                inSubjectWords[tile] += share * word.Likeness;
        }

        // The fringes of two words can overlap, so a tile's shares may add up to more than 1.
        for (var tile = 0; tile < grid.Count; tile++)
        {
            InkCredit[tile] += (1 - found[tile]) * earned[tile] / Math.Max(1, inWords[tile]);
            found[tile] += (1 - found[tile]) * Math.Min(1, inWords[tile]);
            used[tile] += (1 - used[tile]) * Math.Min(1, inSubjectWords[tile]);
        }
    }

    /// <summary>One plain box looks like any other, so it is recognised only as far as the rest of the page is.</summary>
    private void CreditBoxes(List<Rect> boxes)
    {
        if (boxes.Count == 0)
            return;
        var tiles = Enumerable.Range(0, grid.Count);
        var foundShare =
            tiles.Sum(tile => found[tile] * reference.Ink.Weight(tile)) / Math.Max(1, tiles.Sum(reference.Ink.Weight));
        var likeness = CreditCurves.Ramp(foundShare, FoundOnAnotherPage, FoundOnTheSamePage);

        // A box that runs into another in the subject, or is not quite even, is not paired. Its colour still counts.
        foreach (var box in boxes)
        {
            var creditOfEdges = EdgeTiles(reference.Ink, box).Select(tile => InkCredit[tile]).DefaultIfEmpty().Average();
            foreach (var tile in grid.Under(box))
            {
                var part = grid.Bounds(tile).Intersect(box);
                if (subject.Area.Contains(part) && SolidBoxes.HaveSameColour(reference, subject, part))
                    PictureCredit[tile] = likeness * Math.Max(ShapelessBoxCredit, creditOfEdges);
            }
        }

        foreach (var (expected, actual, credit) in SolidBoxes.Pair(boxes, reference, subject))
        {
            foreach (var tile in grid.Under(expected))
            {
                PictureCredit[tile] = Math.Max(PictureCredit[tile], likeness * credit);
                BackgroundExcused[tile] = expected == actual ? 0 : likeness;
            }

            foreach (var tile in EdgeTiles(reference.Ink, expected))
            {
                InkCredit[tile] += (1 - found[tile]) * likeness * credit;
                found[tile] += (1 - found[tile]) * likeness;
            }

            foreach (var tile in EdgeTiles(subject.Ink, actual))
                used[tile] += (1 - used[tile]) * likeness;
        }
    }

    private IEnumerable<int> EdgeTiles(EdgeMap ink, Rect box) =>
        grid.Under(Rect.Inflate(box, Fringe, Fringe)).Where(tile => ink.Line[tile] > ink.Detail[tile]);

    /// <summary>The share of each subject tile's ink that is filler.</summary>
    private float[] FillerShares(ContentMatch match)
    {
        var recognised = match.Words.Where(word => word.Likeness > 0.9f).Select(word => word.Actual).ToHashSet();
        bool IsUnexplained(WordShape word) =>
            !recognised.Contains(word) && grid.Under(word.Bounds).Any(tile => used[tile] < 0.9f);

        var shares = new float[grid.Count];
        foreach (var (word, certainty) in FillerWords.In(match.SubjectWords.Where(IsUnexplained)))
        {
            foreach (var (tile, share) in InkSharesIn(subject.Ink, Rect.Inflate(word.Bounds, Fringe, Fringe)))
                shares[tile] = Math.Min(1, shares[tile] + share * certainty);
        }

        return shares;
    }

    /// <summary>Filler in the right font matches a letter or two here and there, which is chance and earns nothing.</summary>
    private void DiscountFiller(IReadOnlyList<TileMatch> matches, float[] fillerShares)
    {
        if (!fillerShares.Any(share => share > 0))
            return;
        foreach (
            var tile in Enumerable
                .Range(0, grid.Count)
                .Where(tile => matches[tile] is { Likeness: > 0, Correlation: < TileMatch.Certain })
        )
        {
            var under = grid.Under(grid.Bounds(tile) + matches[tile].Shift).Where(other => subject.Ink.Amount[other] > 0);
            InkCredit[tile] *= 1 - under.Select(other => fillerShares[other]).DefaultIfEmpty().Average();
        }
    }

    /// <summary>Text and pictures can stand in for each other, and so can borders, but not one kind for the other.</summary>
    private void CreditLayout(float[] fillerShares)
    {
        CreditLayout(reference.Ink.Detail, subject.Ink.Detail, fillerShares);
        CreditLayout(reference.Ink.Line, subject.Ink.Line, fillerShares);
    }

    private void CreditLayout(float[] expected, float[] actual, float[] fillerShares)
    {
        var missing = new float[grid.Count];
        var spare = new float[grid.Count];
        for (var tile = 0; tile < grid.Count; tile++)
        {
            missing[tile] = expected[tile] * (1 - found[tile]);
            var unused = actual[tile] * (1 - used[tile]);
            spare[tile] = unused * (1 - fillerShares[tile]);
            Surplus[tile] += unused * fillerShares[tile];
        }

        var agreement = NeighbourhoodComparison.Agreement(grid, missing, spare);
        for (var tile = 0; tile < grid.Count; tile++)
        {
            // Squared, because any ink at all agrees to some degree with any other.
            var credit = LayoutCredit * agreement[tile] * agreement[tile];
            if (missing[tile] > 0)
                InkCredit[tile] += credit * missing[tile] / reference.Ink.Weight(tile);
            Surplus[tile] += spare[tile] * (1 - agreement[tile]);
        }
    }

    /// <summary>The tiles under an area, each with the share of its ink that lies in the area.</summary>
    private IEnumerable<(int Tile, float Share)> InkSharesIn(EdgeMap ink, Rect area) =>
        grid.Under(area)
            .Where(tile => ink.Amount[tile] > 0)
            .Select(tile => (tile, (float)ink.AmountIn(area.Intersect(grid.Bounds(tile))) / ink.Amount[tile]));

    private float ColourAgreement(Rect expected, Rect actual) =>
        AreaColours.Of(reference, expected).Agreement(AreaColours.Of(subject, actual));
}

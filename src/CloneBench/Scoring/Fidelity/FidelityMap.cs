using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Fidelity, as what each tile loses. Fidelity is the weight that the reference's content earns, divided by its whole weight
/// plus what the subject adds, less a share for wrong backgrounds.
/// </summary>
internal sealed class FidelityMap
{
    /// <summary>What added content costs, compared with missing content.</summary>
    private const float SurplusCost = 0.6f;

    /// <summary>The share of its score that a page loses when all of its background is wholly wrong.</summary>
    private const float BackgroundCost = 0.4f;

    /// <summary>
    /// A page weighs at least about one letter. Where it has less ink, its background has the rest of that weight.
    /// </summary>
    private const float LeastPageWeight = 1000;

    /// <summary>
    /// For their area alone, photos weigh at most this share of a page, so that the text on a huge one still counts.
    /// </summary>
    private const float MostPhotoShare = 0.5f;

    private readonly float[] weights;
    private readonly double[] earnings;
    private readonly float[] surplus;
    private readonly float[] backgroundErrors;

    public FidelityMap(TiledImage reference, TiledImage subject)
    {
        Parallel.Invoke(() => _ = reference.Ink, () => _ = subject.Ink);
        var ink = reference.Ink;
        var match = new ContentMatch(reference, subject);
        var credit = new ContentCredit(reference, subject, match);
        var areaWeights = AreaWeights(reference, [.. match.Photos, .. match.Boxes]);

        Matches = match.Tiles;
        surplus = credit.Surplus;
        backgroundErrors = BackgroundError.OfTiles(reference, subject, RowShifts.Of(ink, match));
        weights = new float[ink.Grid.Count];
        earnings = new double[ink.Grid.Count];
        for (var tile = 0; tile < ink.Grid.Count; tile++)
        {
            weights[tile] = ink.Weight(tile) + areaWeights[tile];
            earnings[tile] = ink.Weight(tile) * credit.InkCredit[tile] + areaWeights[tile] * credit.PictureCredit[tile];
            backgroundErrors[tile] *= 1 - credit.BackgroundExcused[tile];
        }
    }

    public IReadOnlyList<TileMatch> Matches { get; }

    /// <summary>What each tile costs. The sum is 1 - fidelity.</summary>
    public double[] Losses() => Losses([.. Enumerable.Repeat(1f, weights.Length)]);

    /// <summary>What each tile costs when it counts only as much as <paramref name="attention"/> says, from 0 to 1.</summary>
    public double[] Losses(float[] attention)
    {
        double Total(Func<int, double> measure) =>
            Enumerable.Range(0, attention.Length).Sum(tile => attention[tile] * measure(tile));

        var losses = new double[attention.Length];
        var area = Total(_ => 1);
        if (area == 0)
            return losses;

        var contentWeight = Total(tile => weights[tile]);
        var backgroundWeight = Math.Max(0, LeastPageWeight - contentWeight);
        var wholeWeight = contentWeight + backgroundWeight + SurplusCost * Total(tile => surplus[tile]);

        // A wrong background loses its own weight, and then takes a share of everything that was earned.
        var meanBackgroundError = Total(tile => backgroundErrors[tile]) / area;
        var earned = Total(tile => earnings[tile]) + backgroundWeight * (1 - meanBackgroundError);
        var costOfWrongTile = (backgroundWeight + BackgroundCost * earned) / area;

        for (var tile = 0; tile < attention.Length; tile++)
        {
            var lost = weights[tile] - earnings[tile] + SurplusCost * surplus[tile] + costOfWrongTile * backgroundErrors[tile];
            losses[tile] = attention[tile] * lost / wholeWeight;
        }

        return losses;
    }

    /// <summary>
    /// A dark or soft photo holds little ink. This is the weight that each of its tiles gets on top, so that the photo's share
    /// of the page's weight is at least its share of the page's area.
    /// </summary>
    private static float[] AreaWeights(TiledImage reference, List<Rect> photos)
    {
        var (grid, ink) = (reference.Grid, reference.Ink);
        var extra = new float[grid.Count];
        var masked = reference.Ignored.SelectMany(grid.Under);
        var photoTiles = photos.SelectMany(grid.Under).Except(masked).ToList();
        if (photoTiles.Count == 0)
            return extra;

        var weightElsewhere = Enumerable.Range(0, grid.Count).Except(photoTiles).Sum(ink.Weight);
        var pageTiles = (float)reference.Area.Width * reference.Area.Height / TileGrid.Area;
        var share = Math.Min(MostPhotoShare, photoTiles.Count / pageTiles);
        var leastTileWeight = weightElsewhere * share / (1 - share) / photoTiles.Count;
        foreach (var tile in photoTiles)
            extra[tile] = Math.Max(0, leastTileWeight - ink.Weight(tile));
        return extra;
    }
}

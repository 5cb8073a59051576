namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Fidelity, and the tiles where it was lost: the reference's content earned, over that content plus what was added.
/// </summary>
internal sealed class FidelityMap
{
    /// <summary>What added content costs beside missing content.</summary>
    private const float SurplusCost = 0.6f;

    /// <summary>What a page loses when all of its background is wholly wrong.</summary>
    private const float PaperCost = 0.4f;

    /// <summary>The weight of about one letter, which a page's paper is given when nothing is drawn on it.</summary>
    private const float BarePaper = 1000;

    private readonly EdgeMap ink;
    private readonly ContentMatch content;
    private readonly float[] paperErrors;

    public FidelityMap(TiledImage reference, TiledImage subject)
    {
        Parallel.Invoke(() => _ = reference.Ink, () => _ = subject.Ink);
        ink = reference.Ink;
        content = new ContentMatch(reference, subject);
        paperErrors = BackgroundError.Errors(reference, subject);
    }

    public IReadOnlyList<TileMatch> Matches => content.Tiles;

    /// <summary>What each tile costs. The sum is 1 - fidelity.</summary>
    public double[] Losses() => Losses([.. Enumerable.Repeat(1f, ink.Grid.Count)]);

    /// <summary>What each tile costs when it counts as much as <paramref name="attention"/> says.</summary>
    public double[] Losses(float[] attention)
    {
        double area = 0,
            expected = 0,
            earned = 0,
            surplus = 0,
            paperError = 0;
        for (var tile = 0; tile < attention.Length; tile++)
        {
            area += attention[tile];
            expected += attention[tile] * Expected(tile);
            earned += attention[tile] * Earned(tile);
            surplus += attention[tile] * Surplus(tile);
            paperError += attention[tile] * paperErrors[tile];
        }

        var losses = new double[attention.Length];
        if (area == 0)
            return losses;
        var bare = Math.Max(0, BarePaper - expected);
        var whole = expected + bare + surplus;
        var perPaperError = (bare + PaperCost * (earned + bare * (1 - paperError / area))) / area;
        for (var tile = 0; tile < attention.Length; tile++)
            losses[tile] =
                attention[tile] * (Expected(tile) - Earned(tile) + Surplus(tile) + perPaperError * paperErrors[tile]) / whole;
        return losses;
    }

    private double Expected(int tile) => ink.Weight(tile);

    private double Earned(int tile) => Expected(tile) * content.Credit[tile];

    private double Surplus(int tile) => SurplusCost * content.Surplus[tile];
}

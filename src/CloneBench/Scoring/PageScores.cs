using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring.Fidelity;
using CloneBench.Scoring.Interaction;
using OpenCvSharp;

namespace CloneBench.Scoring;

/// <summary>The scores that judge two pictures as pages: in CSS pixels, and without their dynamic regions.</summary>
internal sealed class PageScores
{
    private readonly TileGrid grid;
    private readonly double scale;

    /// <summary>What each tile costs the lower of the two scores, and the part of the tile that is to blame.</summary>
    private readonly (double Loss, Rect Place)[] losses;

    public PageScores(Picture reference, Picture subject, Size canvas, bool identical, CompareOptions options)
    {
        scale = Math.Max(1, options.DeviceScale);
        grid = TileGrid.Covering(TiledImage.SizeOf(canvas, scale));
        Rect[] ignored =
        [
            .. options.Flagged.Select(PixelsOf).Aggregate(options.Ignored.Select(PixelsOf), Without).Where(HasArea),
        ];
        using TiledImage expected = new(reference.Pixels, grid, scale, ignored),
            actual = new(subject.Pixels, grid, scale, ignored);

        var map = identical ? null : new FidelityMap(expected, actual);
        var lost = map?.Losses() ?? new double[grid.Count];
        Fidelity = ScoreAfter(lost);

        using var expectedBefore = options.PreviousReference is { } first
            ? new TiledImage(first.Pixels, grid, scale, ignored)
            : null;
        if (expectedBefore is not null && new PageChange(expectedBefore, expected) is { Areas.Count: > 0 } change)
        {
            using var actualBefore = options.PreviousSubject is { } second
                ? new TiledImage(second.Pixels, grid, scale, ignored)
                : null;
            var lostInChange = map is null ? lost : InteractionScore.Losses(change, actualBefore, actual, map);
            Interaction = ScoreAfter(lostInChange);

            // What interaction takes beyond fidelity is added to it, so that faults elsewhere keep their order.
            var beyond = Interaction < Fidelity ? (Fidelity - Interaction.Value) / (1 - Interaction.Value) : 0;
            lost = [.. lost.Zip(lostInChange, (anywhere, inChange) => anywhere + beyond * inChange)];
        }

        losses = new (double, Rect)[grid.Count];
        for (var tile = 0; tile < grid.Count; tile++)
        {
            if (lost[tile] > 0)
                losses[tile] = (lost[tile], expected.DifferenceFrom(actual, tile));
        }
    }

    public double Fidelity { get; }

    public double? Interaction { get; }

    public double LossIn(Box box)
    {
        var area = box.Scale(1 / scale);
        return grid.Under(PixelsOf(box))
            .Where(tile => losses[tile].Loss > 0)
            .Sum(tile =>
            {
                var (loss, place) = losses[tile];
                return loss
                    * area.Intersect(new Box(place.X, place.Y, place.Width, place.Height)).Area
                    / (place.Width * place.Height);
            });
    }

    // Rounded, or a page that loses everything would score the error of the sum.
    private static double ScoreAfter(double[] losses) => Math.Clamp(Math.Round(1 - losses.Sum(), 12), 0, 1);

    private static bool HasArea(Rect area) => area is { Width: > 0, Height: > 0 };

    private static List<Rect> Without(IEnumerable<Rect> areas, Rect hole) =>
        [
            .. areas
                .SelectMany<Rect, Rect>(area =>
                    area.Intersect(hole) is var cut && !HasArea(cut)
                        ? [area]
                        :
                        [
                            Rect.FromLTRB(area.Left, area.Top, area.Right, cut.Top),
                            Rect.FromLTRB(area.Left, cut.Top, cut.Left, cut.Bottom),
                            Rect.FromLTRB(cut.Right, cut.Top, area.Right, cut.Bottom),
                            Rect.FromLTRB(area.Left, cut.Bottom, area.Right, area.Bottom),
                        ]
                )
                .Where(HasArea),
        ];

    private Rect PixelsOf(Box box) => BinaryMasks.PixelsOf(box.Scale(1 / scale), grid.Size);
}

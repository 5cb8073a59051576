namespace CloneBench.Authoring.Design.Elements;

/// <summary>Paints a screen coarsely, to learn how much of each fill is left showing.</summary>
internal static class VisibleFills
{
    private const int MaxCells = 60_000;

    public static void Measure(StyledScreen screen)
    {
        var cell = Math.Max(4, Math.Sqrt(screen.Frame.Area / MaxCells));
        var (columns, rows) = ((int)Math.Ceiling(screen.Frame.Width / cell), (int)Math.Ceiling(screen.Frame.Height / cell));
        var owners = new int[columns * rows];
        var painted = new int[screen.Elements.Count];

        // Snapshots hold no z-index. That positioned elements lie over the rest is nearly always the same thing.
        var order = screen
            .Elements.Index()
            .OrderBy(entry =>
                entry.Item.SelfAndAncestors.Any(element => element.Style("position") is "absolute" or "fixed" or "sticky")
            );
        foreach (var (index, element) in order.Where(entry => entry.Item.VisibleArea > 0))
        {
            var strength = element.Opacity * (element.IsPicture ? 1 : element.Fill?.Alpha ?? 0);
            element.UncoveredArea = element.VisibleArea * strength;
            if (strength < 0.9)
                continue;

            var box = element.Visible.Scale(1 / cell);
            var (left, right) = ((int)Math.Round(box.X), Math.Min(columns, (int)Math.Round(box.Right)));
            for (var row = (int)Math.Round(box.Y); row < Math.Min(rows, Math.Round(box.Bottom)) && left < right; row++)
            {
                owners.AsSpan(row * columns + left, right - left).Fill(index);
                painted[index] += right - left;
            }
        }

        var kept = new int[painted.Length];
        foreach (var owner in owners)
            kept[owner]++;
        foreach (var (index, element) in screen.Elements.Index().Where(entry => painted[entry.Index] > 0))
            element.UncoveredArea *= Math.Min(1, (double)kept[index] / painted[index]);
    }
}

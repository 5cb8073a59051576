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
        var painted = new int[screen.Parts.Count];

        // Snapshots hold no z-index. That positioned elements lie over the rest is nearly always the same thing.
        var order = screen
            .Parts.Index()
            .OrderBy(entry => entry.Item.Lineage.Any(part => part.Style("position") is "absolute" or "fixed" or "sticky"));
        foreach (var (index, part) in order.Where(entry => entry.Item.Shown > 0))
        {
            var strength = part.Opacity * (part.IsPicture ? 1 : part.Fill?.Alpha ?? 0);
            part.Exposed = part.Shown * strength;
            if (strength < 0.9)
                continue;

            var box = part.Visible.Scale(1 / cell);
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
        foreach (var (index, part) in screen.Parts.Index().Where(entry => painted[entry.Index] > 0))
            part.Exposed *= Math.Min(1, (double)kept[index] / painted[index]);
    }
}

using CloneBench.Authoring.Design.Elements;
using CloneBench.Common;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>The frame that a site's pages share, and the columns they are divided into.</summary>
internal sealed record PageLayout(IReadOnlyList<DesignToken> Tokens, IReadOnlyList<string> Columns)
{
    private const int MaxColumnSets = 4;
    private const int MinColumnSide = 90;

    public static PageLayout Of(IReadOnlyList<StyledScreen> screens)
    {
        var parts = screens.SelectMany(screen => screen.Parts).Where(part => part is { Shown: > 0, Screen.Weight: > 0 }).ToList();
        static DesignToken? Measure(string name, string role, IEnumerable<StyledElement> found, Func<Box, double> side) =>
            found.Rank(part => Math.Round(side(part.Bounds)), part => part.Screen.Weight) is [var usual, ..]
                ? new DesignToken(
                    TokenGroup.Layout,
                    name,
                    CssValue.Px(usual.Key),
                    usual.Items[0].Style("position") is "sticky" or "fixed" ? $"{role}, which stays in place" : role,
                    []
                )
                : null;

        DesignToken?[] tokens =
        [
            Measure("header-height", "Height of the header", parts.Where(part => part.Kind == ComponentKind.Header), box =>
                box.Height
            ),
            Measure("sidebar-width", "Width of the sidebar", parts.Where(part => part.Kind == ComponentKind.Sidebar), box =>
                box.Width
            ),
            Measure(
                "content-width",
                "Width of the centred content, with its padding",
                screens.Select(screen => screen.Parts.FirstOrDefault(IsCentredContent)).OfType<StyledElement>(),
                box => box.Width
            ),
        ];
        var columns = parts
            .Select(part => (Part: part, Text: ColumnsOf(part)))
            .Where(entry => entry.Text is not null)
            .Rank(entry => entry.Text!, entry => entry.Part.Screen.Share(entry.Part.Shown));
        return new([.. tokens.OfType<DesignToken>()], [.. columns.Take(MaxColumnSets).Select(set => set.Key)]);
    }

    private static bool IsCentredContent(StyledElement part) =>
        CssValue.Sides(part.Style("margin")).Select(CssValue.Pixels).ToArray() is [_, > 8 and var right, _, > 8 and var left]
        && Math.Abs(left - right) <= 1
        && part.Bounds.Width >= 0.4 * part.Screen.Frame.Width
        && part.Bounds.Height >= 0.5 * part.Screen.WindowHeight
        && !part.Lineage.Any(outer => outer.Kind is ComponentKind.Overlay or ComponentKind.Card || outer.Role == "dialog");

    private static string? ColumnsOf(StyledElement part)
    {
        if (part.Style("display") is not ("grid" or "flex") || part.Bounds.Width < 0.6 * part.Screen.Frame.Width)
            return null;
        var blocks = part
            .Children.Select(child => child.Bounds)
            .Where(box => box is { Width: >= MinColumnSide, Height: >= MinColumnSide })
            .ToList();
        // Sticky columns slide, so a row is what overlaps the first block's height.
        var row = blocks
            .Where(box => box.Y < blocks[0].Bottom - 1 && box.Bottom > blocks[0].Y + 1)
            .OrderBy(box => box.X)
            .ToList();
        if (row.Count < 2 || row.Zip(row.Skip(1)).Any(pair => pair.First.Right > pair.Second.X + 1))
            return null;

        var widths = row.ConvertAll(box => CssValue.Px(Math.Round(box.Width)));
        var gap = Math.Round(row[1].X - row[0].Right);
        var sizes = widths.Distinct().Count() == 1 ? widths[0] : string.Join(" + ", widths);
        return $"{row.Count} columns of {sizes}{(gap > 0 ? $", {CssValue.Px(gap)} apart" : "")}";
    }
}

using System.Globalization;
using CloneBench.Common;
using CloneBench.Common.Css;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Boxes with the wrong background, border, corners, shadow or opacity.</summary>
internal static class PaintFaults
{
    private const double ShadowReach = 32;

    public static IEnumerable<Fault> Find(MatchedPages inquiry) =>
        inquiry
            .Pairs.Values.Where(pair => pair is { IsText: false, Parent: not null })
            .SelectMany(pair =>
                Of(pair, inquiry.Expected.IsDetailed)
                    .Where(fault =>
                        fault.ExpectedValue != ""
                        && !IsOnAnotherLayer(pair, fault.Property!)
                        && (
                            fault.Pushes.Count > 0
                            || inquiry.Screens.LookDifferent(pair, fault.Property == "box-shadow" ? ShadowReach : 0)
                        )
                    )
            );

    /// <summary>Strips along the four sides of a box, as far as it is shown.</summary>
    public static IEnumerable<Box> Outline(PagePart piece, double thickness)
    {
        return piece.IsShown
            ? piece.Bounds.Sides().Select(side => side.Inflate(thickness).Intersect(piece.Shown.Inflate(thickness)))
            : [];
    }

    private static IEnumerable<Fault> Of(MatchedPair pair, bool isDetailed)
    {
        var (expected, actual) = (pair.Expected, pair.Actual);
        Box[] whole = [expected.Shown, actual.Shown];
        List<Box> Outlines(double thickness) => [.. Outline(expected, thickness), .. Outline(actual, thickness)];

        if (pair.Differs("background-color") && Backdrop(expected) != Backdrop(actual))
            yield return Fault.Style(pair, "background-color") with
            {
                Areas = actual.Element.Tag is "html" or "body" ? [actual.Ancestors.Last().Bounds] : whole,
            };
        if (Border(pair, isDetailed) is { } border)
            yield return border with
            {
                Areas = Outlines(
                    1 + ComputedCss.Lengths(expected["border-width"]).Concat(ComputedCss.Lengths(actual["border-width"])).Max()
                ),
            };
        if (
            pair.Differs("border-radius")
            && Radii(expected).Zip(Radii(actual)).Any(radii => Axis.Matters(radii.First - radii.Second))
        )
            yield return Fault.Style(pair, "border-radius") with
            {
                Areas = [.. Corners(expected, pair), .. Corners(actual, pair)],
            };
        if (!isDetailed)
            yield break;
        if (pair.Differs("box-shadow"))
            yield return Fault.Style(pair, "box-shadow") with
            {
                Areas = Outlines(ShadowReach),
            };
        if (pair.Differs("opacity"))
            yield return Fault.Style(pair, "opacity") with
            {
                Areas = whole,
            };
        if (BackgroundImage(pair) is { } image)
            yield return image with
            {
                Areas = whole,
            };
    }

    private static Fault? BackgroundImage(MatchedPair pair)
    {
        var (expected, actual) = (
            ComputedCss.WithFileNames(pair.Expected["background-image"]),
            ComputedCss.WithFileNames(pair.Actual["background-image"])
        );
        if (!expected.Contains("url(", StringComparison.Ordinal))
            return expected == actual ? null : Fault.Style(pair, "background-image", expected, actual);
        // No rule can be written without knowing where the clone keeps the file. Two files are left to their pixels.
        return actual.Contains("url(", StringComparison.Ordinal)
            ? null
            : Fault.Style(pair, "background-image", expected, actual) with
            {
                Kind = FindingKind.Missing,
                Repair = [],
            };
    }

    private static Fault? Border(MatchedPair pair, bool isDetailed)
    {
        if (
            !pair.Differs("border-width")
            && (pair.Expected["border-width"] == "0px" || !(pair.Differs("border-color") || pair.Differs("border-style")))
        )
            return null;
        string[] Sides(PagePart piece)
        {
            var (widths, colours) = (ComputedCss.Sides(piece["border-width"]), ComputedCss.Sides(piece["border-color"]));
            var styles = ComputedCss.Sides(isDetailed ? piece["border-style"] : "solid");
            return [.. widths.Select((width, side) => width == "0px" ? "none" : $"{width} {styles[side]} {colours[side]}")];
        }

        var (expected, actual) = (Sides(pair.Expected), Sides(pair.Actual));
        var wrong = Enumerable.Range(0, 4).Where(side => expected[side] != actual[side]).ToList();
        var followsText =
            !pair.Differs("border-width")
            && pair.Expected["border-color"] == pair.Expected["color"]
            && pair.Actual["border-color"] == pair.Actual["color"];
        if (wrong.Count == 0 || (followsText && !pair.Differs("border-style") && pair.Children.Exists(child => child.IsText)))
            return null;
        var isUniform = wrong.Count > 1 && expected.Distinct().Count() == 1;
        var fault = Fault.Style(
            pair,
            isUniform ? "border" : $"border-{ComputedCss.SideNames[wrong[0]]}",
            expected[wrong[0]],
            actual[wrong[0]]
        );
        return fault with
        {
            Repair = isUniform
                ? fault.Repair
                : [.. wrong.Select(side => ($"border-{ComputedCss.SideNames[side]}", expected[side]))],
            Pushes = pair.Differs("border-width") ? [.. wrong.Select(Axis.OfSide).Distinct()] : [],
            ActsInside = true,
        };
    }

    /// <summary>The colour that shows behind the element's content.</summary>
    private static string Backdrop(PagePart piece)
    {
        var showsThrough = ComputedCss.IsTransparent(piece["background-color"]);
        var colour = (showsThrough ? piece.ColourBehind : piece["background-color"]) ?? "rgb(255, 255, 255)";
        return ComputedCss.Channels(colour) is [.., < 1] ? $"{colour} at {showsThrough}" : colour;
    }

    /// <summary>As drawn: every radius past half the shorter side makes the same pill.</summary>
    private static IEnumerable<double> Radii(PagePart piece)
    {
        var shorter = Math.Min(piece.Bounds.Width, piece.Bounds.Height);
        return ComputedCss
            .Sides(piece["border-radius"].Split('/')[0])
            .Select(radius =>
                Math.Min(
                    shorter / 2,
                    CssValue.Pixels(radius)
                        ?? (
                            double.TryParse(radius.TrimEnd('%'), CultureInfo.InvariantCulture, out var percent)
                                ? shorter * percent / 100
                                : 0
                        )
                )
            );
    }

    private static IEnumerable<Box> Corners(PagePart piece, MatchedPair pair)
    {
        var (box, size) = (piece.Bounds, Radii(pair.Expected).Concat(Radii(pair.Actual)).Max());
        return from x in new[] { box.X, box.Right - size }
            from y in new[] { box.Y, box.Bottom - size }
            select new Box(x, y, size, size).Intersect(piece.Shown);
    }

    /// <summary>Whether each page has the other's value on a wrapper or a child of the very same box.</summary>
    private static bool IsOnAnotherLayer(MatchedPair pair, string property)
    {
        static IEnumerable<PagePart> Layers(PagePart piece)
        {
            bool Fits(PagePart other) => other.Kind != PagePartKind.Text && other.Bounds.Overlap(piece.Bounds) > 0.98;
            IEnumerable<PagePart> Inner(PagePart outer) =>
                outer.Children.Where(Fits).SelectMany(child => Inner(child).Prepend(child));
            return piece.Ancestors.TakeWhile(Fits).Concat(Inner(piece));
        }

        var style = property is "border" or "border-top" or "border-right" or "border-bottom" or "border-left"
            ? "border-width"
            : property;
        bool IsBare(PagePart piece) => piece[style] is "0px" or "none" or "1" || ComputedCss.IsTransparent(piece[style]);
        bool HasElsewhere(PagePart piece, PagePart other) =>
            IsBare(piece) && Layers(piece).Any(layer => layer[style] == other[style] && layer.Twin?[style] != other[style]);

        return pair.Differs(style) && (HasElsewhere(pair.Actual, pair.Expected) || HasElsewhere(pair.Expected, pair.Actual));
    }
}

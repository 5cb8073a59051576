using System.Globalization;
using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Puts faults into words.</summary>
internal static class FaultMessages
{
    private const int MaxQuote = 60;

    /// <summary>The text in quotes. A long one is cut to the part where it leaves <paramref name="other"/>.</summary>
    public static string Quote(string text, string other = "")
    {
        var start =
            Math.Max(text.Length, other.Length) > MaxQuote ? Math.Max(0, text.AsSpan().CommonPrefixLength(other) - 20) : 0;
        start -= start > 0 && char.IsLowSurrogate(text[start]) ? 1 : 0;
        return $"\"{(start > 0 ? "…" : "")}{PlainText.Shorten(text[start..], MaxQuote)}\"";
    }

    public static string OtherText(string expected, string actual) =>
        $"text is {Quote(actual, expected)}, expected {Quote(expected, actual)}";

    public static string Place(Box box) =>
        string.Create(CultureInfo.InvariantCulture, $"{box.Width:0}×{box.Height:0} at {box.X:0},{box.Y:0}");

    /// <summary>Its role and name. A small thing without a name goes by the first text in it.</summary>
    public static FindingElement ElementOf(PagePart piece, PageTree scene, bool alwaysNamed)
    {
        var name = piece.Kind == PagePartKind.Text ? piece.Text : piece.Element.Name;
        if (name.Length == 0 && (alwaysNamed || piece.Last - piece.Order < 4))
            name = scene.Within(piece).FirstOrDefault(inner => inner.Kind == PagePartKind.Text)?.Text ?? "";
        return new FindingElement(
            piece.Kind == PagePartKind.Text ? "text" : piece.Element.Role,
            PlainText.Shorten(name, MaxQuote)
        );
    }

    public static string Message(FindingElement? element, string? selector, int count, PagePart? inClone, string complaint)
    {
        var label =
            element is null ? "The page"
            : element.Name.Length > 0 ? $"{element.Role} \"{element.Name}\""
            : element.Role;
        var inside = inClone?.Element.Handles?.Inside is { } root ? $", in {root}" : "";
        var place = selector is null ? "" : $" ({PlainText.Shorten(selector, 100)}{inside})";
        var others = count > 1 ? $" and {count - 1} more" : "";
        return PlainText.OneLine($"{label}{place}{others}: {complaint}");
    }

    public static string Complaint(Fault fault) =>
        fault switch
        {
            { Complaint: { } own } => own,
            { Property: { } property } => $"{property} is {ComputedCss.Readable(fault.ActualValue!)}, "
                + $"expected {ComputedCss.Readable(fault.ExpectedValue!)}",
            { Kind: FindingKind.Missing } => $"missing, expected {Place(fault.Expected!.Bounds)}{Look(fault.Expected)}",
            _ => $"not in the reference, {Place(fault.Actual!.Bounds)}",
        };

    private static string Look(PagePart piece) =>
        piece switch
        {
            { Element: { Tag: "img", Image: { } file } } => $", showing {file}",
            { Kind: PagePartKind.Box } when !ComputedCss.IsTransparent(piece["background-color"]) =>
                $", with background {ComputedCss.Readable(piece["background-color"])}",
            _ => "",
        };
}

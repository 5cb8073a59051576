namespace CloneBench.Common.Css;

/// <summary>One layer of a <c>box-shadow</c>, in CSS pixels.</summary>
internal sealed record ShadowLayer(Colour Colour, double X, double Y, double Blur, double Spread, bool Inset)
{
    /// <summary>The layers that show. Utility frameworks pad the list with transparent ones.</summary>
    public static IEnumerable<ShadowLayer> ParseAll(string? text) =>
        CssValue.Split(text, ',').Select(layer => Parse(CssValue.Split(layer, ' '))).OfType<ShadowLayer>();

    public static string? Clean(string? text) => string.Join(", ", ParseAll(text)) is { Length: > 0 } layers ? layers : null;

    public override string ToString() =>
        $"{(Inset ? "inset " : "")}{string.Join(' ', new[] { X, Y, Blur, Spread }.Select(CssValue.Px))} {Colour}";

    private static ShadowLayer? Parse(List<string> words) =>
        words.Select(Colour.Parse).FirstOrDefault(colour => colour is not null) is { } found
        && words.Select(CssValue.Pixels).OfType<double>().ToList() is [var x, var y, var blur, var spread] lengths
        && lengths.Any(length => length != 0)
            ? new ShadowLayer(found, x, y, blur, spread, words.Contains("inset"))
            : null;
}

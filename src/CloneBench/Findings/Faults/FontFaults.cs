using CloneBench.Common.Css;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Text and icons in the wrong font or colour, blamed on the outermost element that they inherit it from.</summary>
internal sealed class FontFaults(MatchedPages inquiry)
{
    private static readonly string[] BaseProperties = ["color", "font-family", "font-size", "font-weight", "line-height"];
    private static readonly string[] Further = ["font-style", "letter-spacing", "text-transform", "text-decoration-line"];

    private readonly Dictionary<(PagePart, string), bool> _suitsAllInside = [];

    public IEnumerable<Fault> Find() =>
        from pair in inquiry.Pairs.Values
        from property in PropertiesOf(pair)
        where pair.Differs(property) && pair.Expected[property] != "" && Shows(pair, property)
        let source = SourceOf(pair, property)
        select Fault.Style(pair, property, source.Expected[property], source.Actual[property]) with
        {
            Expected = source.Expected.Host,
            Actual = source.Actual.Host,
            Areas = [pair.Expected.Shown, pair.Actual.Shown],
            Pushes = property switch
            {
                "color" or "text-decoration-line" => [],
                "line-height" => [Axis.Y],
                _ => Axis.Both,
            },
        };

    private static double? Ratio(MatchedPair pair, string property) =>
        CssValue.Pixels(pair.Actual[property]) / CssValue.Pixels(pair.Expected[property]);

    private static bool FollowsFontSize(MatchedPair pair, string property) =>
        CssValue.Pixels(pair.Expected[property]) is { } expected
        && CssValue.Pixels(pair.Actual[property]) is { } actual
        && pair.ScalesWithFont(expected, actual);

    private static string FirstFamily(PagePart piece) => piece["font-family"].Split(',')[0].Trim('"', ' ').ToUpperInvariant();

    // A size in em is wrong by the same factor as its parent's, not by the same value.
    private static bool IsSameFault(MatchedPair one, MatchedPair other, string property) =>
        (one.Expected[property] == other.Expected[property] && one.Actual[property] == other.Actual[property])
        || (property == "font-size" && Math.Abs((Ratio(one, property) - Ratio(other, property)) ?? 1) < 0.002);

    private IEnumerable<string> PropertiesOf(MatchedPair pair) =>
        pair switch
        {
            { IsText: true } => inquiry.Expected.IsDetailed ? BaseProperties.Concat(Further) : BaseProperties,
            { Expected.IsGlyph: true, Actual.IsGlyph: true } => ["color", "font-size"],
            { Expected.Element.Image: "svg", Actual.Element.Image: "svg" } => ["color"],
            _ => [],
        };

    private bool Shows(MatchedPair pair, string property)
    {
        var isResized = pair.Grew(Axis.X) || pair.Grew(Axis.Y);
        switch (property)
        {
            case "line-height":
                var block = pair.Parent is { Actual.IsInline: true, Parent: { } outer } ? outer : pair.Parent!;
                return !FollowsFontSize(pair, property)
                    && (pair.Grew(Axis.Y) || block.Grew(Axis.Y) || Axis.Matters(pair.Shift(Axis.Y) - block.Shift(Axis.Y)));
            case "letter-spacing" when FollowsFontSize(pair, property):
                return false;
            case "font-family"
                when pair.Differs("font-size") || pair.Differs("font-weight") || pair.Differs("color") || !isResized:
                return FirstFamily(pair.Expected) != FirstFamily(pair.Actual) && HasOtherLetters(pair);
            case "color":
                return inquiry.Screens.LookDifferent(pair);
            default:
                return isResized || inquiry.Screens.LookDifferent(pair, margin: 1);
        }
    }

    /// <summary>
    /// Many names lead to one font, so the text's width must tell. Two monospaced fonts can be equally wide, and then the pixels
    /// do, unless something else changes those too.
    /// </summary>
    private bool HasOtherLetters(MatchedPair pair)
    {
        bool LooksOther() =>
            inquiry.Screens.PlainlyDifferentShare(pair.SharedPart, pair.Shift(Axis.X), pair.Shift(Axis.Y)) > 0.01;

        if (pair.IsLoose)
            return LooksOther();
        var widthByFontSize = pair.Expected.Bounds.Width * (Ratio(pair, "font-size") ?? 1);
        if (Math.Abs(pair.Actual.Bounds.Width - widthByFontSize) > 0.1 + 0.002 * widthByFontSize)
            return true;
        var isOtherwiseAlike =
            pair.Expected.Text == pair.Actual.Text
            && pair.Expected.Element.Covered == pair.Actual.Element.Covered
            && pair.Expected.ColourBehind == pair.Actual.ColourBehind
            && !PropertiesOf(pair).Any(property => property is not ("font-family" or "line-height") && pair.Differs(property));
        return isOtherwiseAlike && LooksOther();
    }

    private MatchedPair SourceOf(MatchedPair text, string property)
    {
        var source = text;
        for (
            var outer = text.Parent;
            outer?.Parent is not null && IsSameFault(text, outer, property) && SuitsAllInside(outer, property);
            outer = outer.Parent
        )
            source = outer;
        return source;
    }

    /// <summary>Whether no text that may inherit the element's value is right to have it.</summary>
    private bool SuitsAllInside(MatchedPair outer, string property)
    {
        bool Suits(MatchedPair pair) =>
            pair.Actual[property] != outer.Actual[property]
            || (pair.IsText ? pair.Differs(property) : pair.Children.TrueForAll(Suits));

        if (!_suitsAllInside.TryGetValue((outer.Actual, property), out var suits))
            _suitsAllInside[(outer.Actual, property)] = suits = Suits(outer);
        return suits;
    }
}

using System.Numerics;
using CloneBench.Findings.Matching;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>Texts and icons that the reference shows in another font or colour.</summary>
internal sealed class TextGuesses(LocatedClone located)
{
    /// <summary>A smaller difference in a channel may come from the way that thin strokes are drawn.</summary>
    private const float LeastColourDifference = 10;

    private readonly List<Sighting> _found =
    [
        .. located.Sightings.Where(sighting => sighting.IsFound && TakesTextColour(sighting.Part)),
    ];

    public IEnumerable<StyleGuess> Find() => [.. Fonts(), .. Colours()];

    private static bool TakesTextColour(PagePart part) =>
        part.Kind == PagePartKind.Text || part.IsGlyph || part.Element.Image == "svg";

    private static Vector3? OpaqueColour(string colour) =>
        ComputedCss.Channels(colour) is [var red, var green, var blue, 1]
            ? new Vector3((float)red, (float)green, (float)blue)
            : null;

    private IEnumerable<StyleGuess> Fonts()
    {
        var wrong = _found.FindAll(text => text.Font is not null);
        foreach (var text in wrong)
        {
            var own = TextFont.Of(text.Part);
            var repair = text.Font!.Declarations.Except(own.Declarations).ToList();
            var (property, value) = repair[0];
            bool IsSameFault(Sighting other) => other.Font?.Declarations.Contains(repair[0]) == true;

            var source = SourceOf(text, property, IsSameFault);
            var percent = Math.Abs(own.Size / text.Font.Size - 1) * 100;
            var tooWhat = own.Size < text.Font.Size ? "narrow" : "wide";
            yield return Guess(text, source, property, value) with
            {
                Repair = repair,
                Pushes = true,
                Complaint =
                    property == "font-size"
                        ? FormattableString.Invariant(
                            $"its text is {percent:0}% too {tooWhat}: font-size is {source[property]}, try {value}"
                        )
                        : null,
            };
            if (property == "font-size" && ScaledAncestor(text) is { } scaled)
                yield return scaled;
        }
    }

    /// <summary>Sizes in em are all wrong by the factor of the ancestor that they follow.</summary>
    private StyleGuess? ScaledAncestor(Sighting text)
    {
        static double Factor(Sighting one) => one.Font is { } font ? font.Size / TextFont.Of(one.Part).Size : 1;

        var factor = Factor(text);
        var outermost = text
            .Part.Ancestors.SkipLast(1)
            .TakeWhile(outer =>
                _found.TrueForAll(other => !other.IsText || !outer.Holds(other.Part) || Math.Abs(Factor(other) - factor) < 0.05)
            )
            .LastOrDefault(outer => outer["font-size"] != outer.Parent!["font-size"]);
        if (outermost is null || outermost["font-size"] == text.Part["font-size"])
            return null;
        var size = ComputedCss.Length(Math.Round(TextFont.Of(outermost).Size * factor));
        return Guess(text, outermost, "font-size", size) with { Pushes = true };
    }

    private IEnumerable<StyleGuess> Colours()
    {
        var palette = located.Tree.Pieces.Select(part => OpaqueColour(part["color"])).OfType<Vector3>().Distinct().ToList();
        var wrong = _found
            .Select(text => (Text: text, Colour: ColourOnReference(text)))
            .Where(entry => entry.Colour is not null)
            .ToDictionary(entry => entry.Text, entry => entry.Colour!.Value);
        foreach (var (text, estimate) in wrong)
        {
            // Texts of one colour give slightly different estimates. The largest text gives the best.
            bool IsSameFault(Sighting other) =>
                wrong.TryGetValue(other, out var colour)
                && other.Part["color"] == text.Part["color"]
                && PagePixels.Distance(colour, estimate) < 24;

            var colour = wrong[
                wrong.Keys.Where(IsSameFault).MaxBy(other => (other.Part.Bounds.Height, other.Part.Bounds.Width))!
            ];
            var known = palette
                .Where(used => PagePixels.Distance(used, colour) < 8)
                .DefaultIfEmpty(colour)
                .MinBy(used => PagePixels.Distance(used, colour));
            yield return Guess(text, SourceOf(text, "color", IsSameFault), "color", PagePixels.ToCss(known));
            // An icon's shapes need not follow the text's colour.
            if (text.Part.Element.Image == "svg")
            {
                var ink = PaperAndInk(located.Pixels.Subject, text.Sample!.Value).Ink;
                yield return Guess(
                    text,
                    text.Part,
                    "fill",
                    PagePixels.ToCss(PaperAndInk(located.Pixels.Reference, text.Sample.Value + text.Shift).Ink)
                ) with
                {
                    Actual = PagePixels.ToCss(ink),
                };
            }
        }
    }

    /// <summary>The text's colour on the reference, if it is not the clone's.</summary>
    private Vector3? ColourOnReference(Sighting text)
    {
        var (sample, pixels) = (text.Sample!.Value, located.Pixels);
        if (pixels.Subject.IsSameAs(pixels.Reference, sample, text.Shift))
            return null;
        var (ownPaper, ownInk) = PaperAndInk(pixels.Subject, sample);
        var (paper, ink) = PaperAndInk(pixels.Reference, sample + text.Shift);
        if (PagePixels.Distance(ownInk, ink) < LeastColourDifference)
            return null;
        if (OpaqueColour(text.Part["color"]) is not { } declared)
            return ink;

        // Thin strokes never reach their full colour. The clone's own pixels tell by how much they fall short.
        var strength = Math.Clamp((ownInk - ownPaper).Length() / Math.Max(1, (declared - ownPaper).Length()), 0.5f, 1);
        var colour = paper + (ink - paper) / strength;
        return PagePixels.Distance(colour, declared) < LeastColourDifference ? null : colour;
    }

    /// <summary>The commonest colour, and the mean of the few pixels that are furthest from it.</summary>
    private static (Vector3 Paper, Vector3 Ink) PaperAndInk(PagePixels screenshot, Rect area)
    {
        var colours = screenshot.ColoursIn(Rect.Inflate(area, 1, 1)).ToList();
        var paper = colours.CountBy(colour => colour).MaxBy(entry => entry.Value).Key;
        var strongest = colours
            .OrderByDescending(colour => Vector3.DistanceSquared(colour, paper))
            .Take(1 + colours.Count / 100)
            .ToList();
        return (paper, strongest.Aggregate(Vector3.Add) / strongest.Count);
    }

    /// <summary>
    /// The element that sets the value, if nearly all texts that inherit it from there are wrong. Otherwise the text's own.
    /// </summary>
    private PagePart SourceOf(Sighting text, string property, Func<Sighting, bool> isSameFault)
    {
        var value = text.Part[property];
        var setter = text.Part.Host.Ancestors.Prepend(text.Part.Host).TakeWhile(outer => outer[property] == value).Last();
        var heirs = _found.Where(other => other.IsText && setter.Holds(other.Part) && other.Part[property] == value).ToList();
        var surelyRight = heirs.Count(other => !isSameFault(other) && other.Likeness >= SightingSearch.Certain);
        return heirs.Count(isSameFault) >= 4 * surelyRight ? setter : text.Part.Host;
    }

    private StyleGuess Guess(Sighting text, PagePart source, string property, string value) =>
        new(source, property, value, located.Boxes.GetValueOrDefault(source)?.OnReference ?? text.OnReference)
        {
            Areas = [text.Part.Shown, text.OnReference],
        };
}

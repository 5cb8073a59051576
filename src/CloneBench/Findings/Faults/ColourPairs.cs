namespace CloneBench.Findings.Faults;

/// <summary>
/// Where dark text on light should be light on dark, neither colour can be repaired alone: the text would vanish, and the
/// trial would drop both fixes. So the fix of such a background takes the text's fix along.
/// </summary>
internal static class ColourPairs
{
    public static List<Candidate> Join(List<Candidate> candidates)
    {
        var texts = candidates.FindAll(candidate => candidate.Finding is { Property: "color", Fix: not null });
        return candidates.ConvertAll(candidate =>
            candidate.Finding is { Property: "background-color", Fix: not null }
                ? WithTexts(candidate, texts.FindAll(text => WouldVanish(text, candidate)))
                : candidate
        );
    }

    private static Candidate WithTexts(Candidate background, List<Candidate> texts)
    {
        if (texts.Count == 0)
            return background;
        var own = background.Finding;
        var partners = texts.Select(text => text.Finding).DistinctBy(text => text.Selector).ToList();
        return background with
        {
            Finding = own with
            {
                Message = $"{own.Message}, and the text on it is {partners[0].Actual}, expected {partners[0].Expected}",
                Fix = string.Join(' ', partners.Select(text => text.Fix).Prepend(own.Fix)),
            },
            Areas = [.. background.Areas, .. texts.SelectMany(text => text.Areas)],
        };
    }

    private static bool WouldVanish(Candidate text, Candidate background)
    {
        var behind = Lightness(background.Finding.Expected);
        var (contrastLeft, contrastWanted) = (behind - Lightness(text.Finding.Actual), behind - Lightness(text.Finding.Expected));
        return contrastLeft * contrastLeft < contrastWanted * contrastWanted / 4
            && text.IsInShadowRoot == background.IsInShadowRoot
            && text.Areas.Any(area => background.Areas.Any(outer => outer.Intersect(area).Area > 0.5 * area.Area));
    }

    /// <summary>From 0 to 255. Null unless the colour is opaque, and so written as #rrggbb.</summary>
    private static double? Lightness(string? colour) =>
        colour is ['#', .. { Length: 6 } digits]
        && digits.All(char.IsAsciiHexDigit)
        && Convert.FromHexString(digits) is [var red, var green, var blue]
            ? 0.3 * red + 0.59 * green + 0.11 * blue
            : null;
}

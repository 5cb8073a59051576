using System.Text.RegularExpressions;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>
/// Tells whether a careful developer could have got a screen right from the visible recording: every text, picture, colour and
/// font on it was shown there, or was typed.
/// </summary>
/// <param name="visible">What the developer has seen.</param>
/// <param name="typed">What the hidden tour has typed so far.</param>
internal sealed partial class FairnessCheck(VisibleRecording visible, IReadOnlyList<string> typed)
{
    /// <summary>Longest first, so that a typed sentence is taken out before a typed word that is part of it.</summary>
    private readonly List<string> _typedLetters =
    [
        .. typed
            .Concat(visible.Typed)
            .SelectMany(value => value.Split('\n').Append(value))
            .Select(LettersOf)
            .Where(letters => letters.Length > 0)
            .OrderByDescending(letters => letters.Length),
    ];

    public static bool IsMasked(PageElement element, Step assertion)
    {
        var drawn = element.TextBounds ?? element.Bounds;
        return assertion.IgnoredRegions.Any(region => region.Box?.Intersect(drawn).Area > 0.8 * drawn.Area);
    }

    /// <summary>Says what text on the screen could not be known. Null if there is none.</summary>
    public string? FindUnknownText(ScreenContents screen)
    {
        // The visible tour may have left its words on the original, and a clone starts without them.
        var leftBehind = visible.TypedContent.Where(value =>
            !typed.Any(own => own.Contains(value, StringComparison.OrdinalIgnoreCase))
        );
        if (leftBehind.Any(value => screen.Texts.Any(text => text.Contains(value, StringComparison.Ordinal))))
            return "words that only the visible tour typed";

        var unknown = FirstUnknown(screen.Texts, visible.Texts)
            ?? FirstUnknown(screen.CoveredTexts, visible.Texts.Concat(visible.Screens.SelectMany(shown => shown.CoveredTexts)));
        return unknown is null ? null : $"the text \"{PlainText.Shorten(unknown, 60)}\"";
    }

    /// <summary>Says what picture, colour or font on the screen could not be known. Null if there is none.</summary>
    public string? FindUnknownLook(ScreenContents screen) =>
        screen.Looks.Except(visible.Screens.SelectMany(shown => shown.Looks)).FirstOrDefault();

    /// <summary>
    /// Digits and the "s" of a plural are left out, because counts, totals and times follow from what was done.
    /// </summary>
    private static string LettersOf(string text) => NotCompared().Replace(text.ToLowerInvariant(), "");

    private string? FirstUnknown(IEnumerable<string> texts, IEnumerable<string> shown)
    {
        var known = shown.SelectMany(text => (string[])[LettersOf(text), UntypedLettersOf(text)]).ToHashSet();
        known.UnionWith(_typedLetters);
        // A text may be part of a known one, where a search has marked another of its words.
        bool IsKnown(string letters) =>
            letters.Length == 0
            || known.Contains(letters)
            || known.Any(whole => whole.Contains(letters, StringComparison.Ordinal));

        return texts.FirstOrDefault(text => !IsKnown(LettersOf(text)) && !IsKnown(UntypedLettersOf(text)));
    }

    private string UntypedLettersOf(string text) =>
        _typedLetters.Aggregate(LettersOf(text), (rest, value) => rest.Replace(value, "", StringComparison.Ordinal));

    [GeneratedRegex(@"s\b|\P{L}")]
    private static partial Regex NotCompared();
}

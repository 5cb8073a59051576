using System.Text.RegularExpressions;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Pixels;
using OpenCvSharp;

namespace CloneBench.Findings;

/// <summary>
/// Finds the places where a reader would see other words or digits than the reference has. These fail an assertion, so
/// whatever is in doubt is let pass: case and punctuation, and text that is covered, cut off or masked.
/// </summary>
internal sealed partial class WordCheck(MatchedPages pages, PixelPair pixels)
{
    private const int MaxFound = 10;

    /// <summary>The length at which Cloning Bench cuts a name, less the spaces that it may have counted.</summary>
    private const int DoubtfulNameLength = 30;

    private readonly ScreenshotPair _screens = pages.Screens;

    public async Task<List<TextGroup>> FindAsync(Tab tab)
    {
        List<TextGroup> wrong = [];
        foreach (
            var group in pages.DifferingTexts.Where(group => !HasSameWords(group) && ShowsOtherWords(group)).Take(3 * MaxFound)
        )
        {
            if (pages.Expected.IsDetailed || await ScreenshotShowsExpectedAsync(tab, group))
                wrong.Add(group);
        }

        return [.. wrong.Take(MaxFound)];
    }

    /// <summary>A number with its sign and separators, or a run of letters.</summary>
    [GeneratedRegex(@"((?<![\p{L}\p{N}])[-−])?\p{N}+([.,:]\p{N}+)*|[\p{L}\p{M}]+")]
    private static partial Regex Word();

    private static string Plain(string word) => word.Replace('−', '-').ToUpperInvariant();

    private static List<string> WordsIn(string text) => [.. Word().Matches(text).Select(word => Plain(word.Value))];

    private static bool HasSameWords(TextGroup group)
    {
        var (expected, actual) = (WordsIn(group.ExpectedText), WordsIn(group.ActualText));
        // The order of parts is worked out from their boxes, and may be wrong.
        var isSplit = group.Expected.Count > 1 || group.Actual.Count > 1;
        return string.Concat(expected) == string.Concat(actual)
            || (
                isSplit
                && string.Concat(expected.Order(StringComparer.Ordinal)) == string.Concat(actual.Order(StringComparer.Ordinal))
            );
    }

    private static Box VisiblePart(PagePart text) => text.Shown.Intersect(text.ClipOfOwnText);

    /// <summary>Whether all of the text is known and can be seen.</summary>
    private bool IsWhole(PagePart text) =>
        VisiblePart(text).Area >= 0.9 * text.Bounds.Area
        && !text.Text.EndsWith('…')
        && !text.Text.EndsWith("...", StringComparison.Ordinal)
        && !_screens.Ignored.Any(mask => mask.Intersect(text.Bounds).Area > 0)
        && (pages.Expected.IsDetailed || text.Element.Handles is not null || text.Text.Length < DoubtfulNameLength);

    private bool ShowsOtherWords(TextGroup group)
    {
        if (group.Expected.Concat(group.Actual).Any(text => text.Element.Covered == true))
            return false;
        if (group.Expected.Count == 0 || group.Actual.Count == 0)
            return pages.Expected.IsDetailed
                && group.Expected.Concat(group.Actual).Any(text => IsOnOnePageOnly(text, group.Actual.Count == 0));

        var (expected, actual) = (group.Expected[0], group.Actual[0]);
        var (right, down) =
            expected.IsLoose || actual.IsLoose
                ? (actual.Host.Bounds.X - expected.Host.Bounds.X, actual.Host.Bounds.Y - expected.Host.Bounds.Y)
                : (actual.Bounds.X - expected.Bounds.X, actual.Bounds.Y - expected.Bounds.Y);
        var lacking = PlacesOfOwnWords(group.Expected, group.Actual, group.ActualText);
        // The clone's words are wrong only if all that the reference has there is known.
        var added = group.Expected.All(IsWhole) ? PlacesOfOwnWords(group.Actual, group.Expected, group.ExpectedText) : [];
        return lacking.Any(place => _screens.ShowsSomething(place, onReference: true) && _screens.Differ(place, right, down))
            || added.Any(place =>
                _screens.ShowsSomething(place, onReference: false) && _screens.Differ(place.Offset(-right, -down), right, down)
            );
    }

    /// <summary>Where one page shows words that the other does not have in that order.</summary>
    private IEnumerable<Box> PlacesOfOwnWords(IReadOnlyList<PagePart> own, IReadOnlyList<PagePart> other, string otherText)
    {
        var unused = WordsIn(otherText);
        var isCut = !own.Concat(other).All(IsWhole);
        var isOrderKnown = own.Count == 1 && other.Count == 1;
        foreach (var text in own)
        {
            foreach (var word in Word().Matches(text.Text).AsEnumerable())
            {
                var plain = Plain(word.Value);
                var isLast = word.Index + word.Length >= text.Text.TrimEnd('…', '.').Length;
                bool IsSame(string theirs) =>
                    theirs == plain
                    || (
                        isCut
                        && (
                            (isLast && !IsWhole(text) && theirs.StartsWith(plain, StringComparison.Ordinal))
                            || (theirs == unused[^1] && !IsWhole(other[^1]) && plain.StartsWith(theirs, StringComparison.Ordinal))
                        )
                    );

                var index = unused.FindIndex(IsSame);
                if (index >= 0)
                    unused.RemoveRange(isOrderKnown && !isCut ? 0 : index, isOrderKnown && !isCut ? index + 1 : 1);
                else if (VisiblePlaceOf(word, text) is { } place && !(unused.Count == 0 && other[^1].Text.EndsWith('…')))
                    yield return place;
            }
        }
    }

    /// <summary>Roughly where a word is drawn, if it can be seen there. Letters are taken to be equally wide.</summary>
    private Box? VisiblePlaceOf(Match word, PagePart text)
    {
        var (box, font) = (text.Bounds, TextFont.Of(text));
        var (start, end) = ((double)word.Index / text.Text.Length, (double)(word.Index + word.Length) / text.Text.Length);
        var place = box;
        if (text.IsLoose)
        {
            // A field shows only as much of its text as fits.
            if (0.6 * font.Size * (word.Index + word.Length) > box.Width * Math.Max(1, Math.Floor(box.Height / (2 * font.Size))))
                return null;
        }
        else if (box.Height < 2 * font.Size)
        {
            place = box.Intersect(
                box with
                {
                    X = box.X + start * box.Width - font.Size / 2,
                    Width = (end - start) * box.Width + font.Size,
                }
            );
        }
        else if (!text.Text.EndsWith('…'))
        {
            place = box.Intersect(
                box with
                {
                    Y = box.Y + start * box.Height - font.Size,
                    Height = (end - start) * box.Height + 2.5 * font.Size,
                }
            );
        }

        var isMasked = _screens.Ignored.Any(mask => mask.Intersect(place).Area > 0.2 * place.Area);
        return !isMasked && VisiblePart(text).Intersect(place).Area >= 0.9 * place.Area ? place : null;
    }

    /// <summary>
    /// Whether the other page has nothing like a text. It may draw the same as a picture or a pseudo-element, or have it in
    /// another place.
    /// </summary>
    private bool IsOnOnePageOnly(PagePart text, bool isOnReference)
    {
        var (own, other) = isOnReference ? (pixels.Reference, pixels.Subject) : (pixels.Subject, pixels.Reference);
        var (words, area) = (WordsIn(text.Text), own.AreaOf(text.Shown));
        if (words.Count == 0 || text.IsLoose || !IsWhole(text) || !own.HasDetail(area))
            return false;
        var (right, down) = pages.Predictor.ShiftOf(text);
        var there = text.Bounds.Offset(right, down);
        var otherPage = isOnReference ? pages.Actual : pages.Expected;
        var otherWords = pages
            .DifferingTexts.SelectMany(group => WordsIn(isOnReference ? group.ActualText : group.ExpectedText))
            .ToHashSet();
        bool MayShowIt(PagePart part) =>
            (part.Kind == PagePartKind.Picture || part["background-image"].Contains("url(", StringComparison.Ordinal))
            && part.Shown.Intersect(there).Area > 0.3 * Math.Min(there.Area, part.Shown.Area)
            && (part.Twin is null || part.Kind == PagePartKind.Picture);

        return other.Screen.Intersect(there).Area >= 0.9 * there.Area
            && !_screens.Ignores(there)
            && !words.TrueForAll(otherWords.Contains)
            && !otherPage.Pieces.Any(MayShowIt)
            && other.Find(own, area, new Point(right, down), new Size(16, 16)).Likeness < 0.6;
    }

    /// <summary>
    /// A doubtful snapshot may be stale, or give a name that only screen readers get. So both texts are drawn in the
    /// reference's font, and its screenshot must show the snapshot's more clearly than the clone's.
    /// </summary>
    private async Task<bool> ScreenshotShowsExpectedAsync(Tab tab, TextGroup group)
    {
        var text = group.Expected[0];
        var font = TextFont.Of(text);
        var fitting = Math.Min(DoubtfulNameLength + 10, (int)(text.Bounds.Width / (0.4 * font.Size)));
        var (expected, actual) = (
            text.Text[..Math.Min(fitting, text.Text.Length)],
            group.ActualText[..Math.Min(fitting, group.ActualText.Length)]
        );
        if (
            expected == actual
            || await TextDrawer.DrawAsync(tab, [(expected, font), (actual, font)]) is not [var theirs, var ours]
        )
            return false;

        double Likeness(DrawnText drawing)
        {
            var centred = new Point(text.Bounds.CentreX - drawing.Width / 2.0, text.Bounds.CentreY - drawing.Height / 2.0);
            var slack = new Size(
                Math.Abs(text.Bounds.Width - drawing.Width) / 2 + 3,
                Math.Abs(text.Bounds.Height - drawing.Height) / 2 + 3
            );
            return drawing.FindIn(pixels.Reference, centred, slack).Likeness;
        }

        // A part of the expected text fits as well as the whole does.
        var leastLead = expected.Contains(actual, StringComparison.Ordinal) ? -0.02 : 0.01;
        return Likeness(theirs) is var likeness and >= 0.85 && likeness - Likeness(ours) >= leastLead;
    }
}

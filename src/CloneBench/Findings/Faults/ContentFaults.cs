using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Wrong wording, and things that only one page has.</summary>
internal sealed class ContentFaults(MatchedPages pages)
{
    private readonly PositionPredictor _predictor = pages.Predictor;
    private readonly ScreenshotPair _screens = pages.Screens;

    /// <summary>The texts that a finding about wording covers.</summary>
    private readonly HashSet<PagePart> _reworded =
    [
        .. pages
            .DifferingTexts.Where(group => group.Actual.Any(text => text.Twin is not null))
            .SelectMany(group => group.Expected.Concat(group.Actual)),
    ];

    public IEnumerable<Fault> Find() => [.. Wording(), .. Unmatched(onReference: true), .. Unmatched(onReference: false)];

    private static string AsDrawn(PagePart text) =>
        (text["text-transform"] == "none" ? text.Text : text.Text.ToUpperInvariant()).Replace(" ", "", StringComparison.Ordinal);

    /// <summary>Whether the other page has all the words in that place, split over its elements in another way.</summary>
    private static bool HasWords(PageTree other, PagePart text, Box place)
    {
        var there = string.Concat(
            other
                .Pieces.Where(piece =>
                    piece.Kind == PagePartKind.Text
                    && piece.Twin?.Text != piece.Text
                    && piece.Bounds.Intersect(place.Inflate(2)).Area > 0
                )
                .Select(piece => piece.Text)
        );
        return TextSimilarity.In(text.Text).All(word => there.Contains(word, StringComparison.Ordinal));
    }

    /// <summary>
    /// Whether what the other page has in that place answers to another part of this page. So it is with one of two equal rows,
    /// which looks right there.
    /// </summary>
    private static bool IsTakenByAnother(PageTree other, PagePart piece, Box place) =>
        other.Pieces.Any(rival =>
            rival is { HasInk: true, Twin: { } twin }
            && rival.Kind == piece.Kind
            && rival.Shown.Overlap(place) > 0.9
            && twin.Shown.Overlap(piece.Shown) < 0.1
        );

    private IEnumerable<Fault> Wording()
    {
        foreach (var group in pages.DifferingTexts)
        {
            var pairs = group.Actual.Where(text => text.Twin is not null).Select(text => pages.Pairs[text]).ToList();
            var (expected, actual) = (group.ExpectedText, group.ActualText);
            // A group is one finding, but each of its pairs explains what it pushes.
            var reported = SaysTheSame(group) ? null : pairs.Find(ShowsOtherText);
            foreach (var pair in pairs)
            {
                yield return new Fault(FindingKind.Text, pair)
                {
                    ExpectedValue = expected,
                    ActualValue = actual,
                    Complaint = FaultMessages.OtherText(expected, actual),
                    Areas = [.. group.Expected.Concat(group.Actual).Select(text => text.Shown)],
                    Pushes = Axis.Both,
                    Weight = pair == reported ? 1 : 0,
                };
            }
        }
    }

    /// <summary>Whether both pages have the same line, split over their elements in different ways.</summary>
    private static bool SaysTheSame(TextGroup group)
    {
        static string Sorted(string text) => string.Concat(text.Where(character => character != ' ').Order());

        return group.Expected.Count + group.Actual.Count > 2 && Sorted(group.ExpectedText) == Sorted(group.ActualText);
    }

    private bool ShowsOtherText(MatchedPair pair)
    {
        var (expected, actual) = (pair.Expected, pair.Actual);
        var isDrawnAlike = AsDrawn(expected) == AsDrawn(actual) && !pair.Grew(Axis.X);
        var isOnlyTransformed =
            pair.Differs("text-transform") && expected.Text.Equals(actual.Text, StringComparison.OrdinalIgnoreCase);
        var isCompared =
            (expected.IsShown || actual.IsShown) && !_screens.Ignores(expected.Shown) && !_screens.Ignores(actual.Shown);
        return !isDrawnAlike && !isOnlyTransformed && isCompared && _screens.LookDifferent(pair);
    }

    private IEnumerable<Fault> Unmatched(bool onReference)
    {
        var scene = onReference ? pages.Expected : pages.Actual;
        var holdsMatch = scene
            .Pieces.Where(piece => piece.Twin is not null)
            .SelectMany(piece => piece.Ancestors.Prepend(piece))
            .ToHashSet();
        foreach (var piece in scene.Pieces.Where(piece => piece.Twin is null && holdsMatch.Contains(piece.Parent!)))
        {
            // A box around matched things can be lacking too, if it draws something.
            var isFrame = holdsMatch.Contains(piece);
            if (isFrame && !piece.IsPainted)
                continue;
            var holder = piece.Ancestors.First(ancestor => ancestor.Twin is not null);
            var ink = (isFrame ? [piece] : scene.Within(piece)).Where(part => part.HasInk && part.IsShown).ToList();
            yield return new Fault(
                onReference ? FindingKind.Missing : FindingKind.Extra,
                pages.Pairs[onReference ? holder.Twin! : holder]
            )
            {
                Expected = onReference ? piece : null,
                Actual = onReference ? null : piece,
                Areas =
                [
                    .. ink.SelectMany(part =>
                        PaintFaults.Outline(part, part["box-shadow"] == "none" ? 1 : 32).Append(part.Shown)
                    ),
                ],
                Pushes = piece.IsOutOfFlow || isFrame ? [] : Axis.Both,
                ActsInside = true,
                // No repair of what lies under a menu or a dialog wins its pixels.
                Weight =
                    !ink.Take(50).Any(part => IsLacking(part, onReference, isFrame)) ? 0
                    : isFrame ? 0.3
                    : piece.IsOutOfFlow ? 20
                    : 1.5,
            };
        }
    }

    private bool IsLacking(PagePart piece, bool onReference, bool isFrame)
    {
        var (x, y) = _predictor.ShiftOf(piece);
        var (box, there) = (piece.Shown, piece.Shown.Offset(x, y));
        var otherPage = onReference ? pages.Actual : pages.Expected;
        if (_screens.Ignores(box) || !_screens.ShowsSomething(box, onReference) || _reworded.Contains(piece))
            return false;
        if (piece.Kind == PagePartKind.Text && HasWords(otherPage, piece, there))
            return false;
        if (pages.Expected.IsDetailed && (IsTakenByAnother(otherPage, piece, box) || IsTakenByAnother(otherPage, piece, there)))
            return true;
        if (!_screens.Differ(box))
            return false;
        // Cloning Bench's snapshots leave things out, so there the pixels must differ plainly.
        if (!pages.Expected.IsDetailed)
            return (onReference ? _screens.PlainlyDifferentShare(box, x, y) : _screens.PlainlyDifferentShare(there, -x, -y))
                > 0.03;
        return (isFrame ? PaintFaults.Outline(piece, 2) : [box]).Any(part =>
            part.Area > 0 && (onReference ? _screens.Differ(part, x, y) : _screens.Differ(part.Offset(x, y), -x, -y))
        );
    }
}

using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Wrong wording, and things that only one page has.</summary>
internal sealed class ContentFaults(MatchedPages inquiry)
{
    private readonly PositionPredictor _guides = new(inquiry.Expected, inquiry.Actual);
    private readonly ScreenshotPair _screens = inquiry.Screens;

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

    private IEnumerable<Fault> Wording()
    {
        foreach (var pair in inquiry.Pairs.Values.Where(pair => pair.IsText && pair.Expected.Text != pair.Actual.Text))
        {
            var (expected, actual) = (pair.Expected, pair.Actual);
            var isSame = inquiry.Expected.IsDetailed
                ? (AsDrawn(expected) == AsDrawn(actual) && !pair.Grew(Axis.X))
                    || (pair.Differs("text-transform") && expected.Text.Equals(actual.Text, StringComparison.OrdinalIgnoreCase))
                : expected.Text.Equals(actual.Element.Name, StringComparison.OrdinalIgnoreCase)
                    || (
                        expected.Text.Length >= 30
                        && TextSimilarity.Likeness(
                            expected.Text,
                            actual.Text[..Math.Min(actual.Text.Length, expected.Text.Length)]
                        ) > 0.95
                    );
            var both = expected.Bounds.Union(actual.Bounds.Offset(-pair.Shift(Axis.X), -pair.Shift(Axis.Y)));
            var isSilent =
                isSame
                || _screens.Ignores(expected.Shown)
                || _screens.Ignores(actual.Shown)
                || !(expected.IsShown || actual.IsShown)
                || !_screens.LookDifferent(pair)
                || (
                    HasWords(inquiry.Expected, actual, both)
                    && HasWords(inquiry.Actual, expected, both.Offset(pair.Shift(Axis.X), pair.Shift(Axis.Y)))
                );
            yield return new Fault(FindingKind.Text, pair)
            {
                ExpectedValue = expected.Text,
                ActualValue = actual.Text,
                Complaint =
                    $"text is {FaultMessages.Quote(actual.Text, expected.Text)}, "
                    + $"expected {FaultMessages.Quote(expected.Text, actual.Text)}",
                Areas = [expected.Shown, actual.Shown],
                Pushes = Axis.Both,
                Weight = isSilent ? 0 : 1,
            };
        }
    }

    private IEnumerable<Fault> Unmatched(bool onReference)
    {
        var scene = onReference ? inquiry.Expected : inquiry.Actual;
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
                inquiry.Pairs[onReference ? holder.Twin! : holder]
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
        var (x, y) = _guides.ShiftOf(piece);
        var (box, there) = (piece.Shown, piece.Shown.Offset(x, y));
        if (_screens.Ignores(box) || !_screens.ShowsSomething(box, onReference) || !_screens.Differ(box))
            return false;
        if (piece.Kind == PagePartKind.Text && HasWords(onReference ? inquiry.Actual : inquiry.Expected, piece, there))
            return false;
        // Cloning Bench's snapshots leave things out, so there the pixels must differ plainly.
        if (!inquiry.Expected.IsDetailed)
            return (onReference ? _screens.PlainlyDifferentShare(box, x, y) : _screens.PlainlyDifferentShare(there, -x, -y))
                > 0.03;
        return (isFrame ? PaintFaults.Outline(piece, 2) : [box]).Any(part =>
            part.Area > 0 && (onReference ? _screens.Differ(part, x, y) : _screens.Differ(part.Offset(x, y), -x, -y))
        );
    }
}

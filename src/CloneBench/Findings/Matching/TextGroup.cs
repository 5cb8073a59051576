using CloneBench.Common.Css;

namespace CloneBench.Findings.Matching;

/// <summary>
/// Text that is not the same on both pages, joined with its neighbours that are not either. One page may split a line
/// over several elements where the other has one, so only the joined texts can be compared.
/// </summary>
/// <param name="Expected">The reference's parts, in reading order. Empty where only the clone has text.</param>
/// <param name="Actual">The clone's parts, in reading order. Empty where only the reference has text.</param>
internal sealed record TextGroup(IReadOnlyList<PagePart> Expected, IReadOnlyList<PagePart> Actual)
{
    private const int MaxPartsPerPage = 400;

    public string ExpectedText { get; } = Join(Expected);

    public string ActualText { get; } = Join(Actual);

    public static List<TextGroup> AllIn(PageTree expected, PageTree actual, PositionPredictor predictor)
    {
        var (theirs, ours) = (DifferingTexts(expected), DifferingTexts(actual));
        var isExpected = theirs.ToHashSet();
        var ungrouped = theirs.Concat(ours).ToList();

        bool BelongTogether(PagePart one, PagePart other)
        {
            if (isExpected.Contains(one) == isExpected.Contains(other))
                return !one.IsLoose && !other.IsLoose && AreOnOneLine(one, other);
            var (x, y) = predictor.ShiftOf(one);
            return one.Twin == other
                || (one.Twin is null && other.Twin is null && one.Bounds.Offset(x, y).Overlap(other.Bounds) > 0.2);
        }

        List<TextGroup> groups = [];
        while (ungrouped.Count > 0)
        {
            List<PagePart> members = [ungrouped[0]];
            ungrouped.RemoveAt(0);
            for (var next = 0; next < members.Count; next++)
            {
                var joining = ungrouped.FindAll(other => BelongTogether(members[next], other));
                ungrouped.RemoveAll(joining.Contains);
                members.AddRange(joining);
            }

            groups.Add(new TextGroup(InReadingOrder(members.Where(isExpected.Contains)), InReadingOrder(members.Except(theirs))));
        }

        return groups;
    }

    private static List<PagePart> DifferingTexts(PageTree page) =>
        [
            .. page
                .Pieces.Where(part => part.Kind == PagePartKind.Text && part.Twin?.Text != part.Text)
                .OrderBy(part => !part.IsShown)
                .Take(MaxPartsPerPage),
        ];

    private static double FontSize(PagePart text) => CssValue.Pixels(text["font-size"]) ?? 16;

    private static bool AreOnOneLine(PagePart one, PagePart other)
    {
        var space = 0.6 * FontSize(one);
        var shared = (one.Bounds with { X = one.Bounds.X - space, Width = one.Bounds.Width + 2 * space }).Intersect(other.Bounds);
        return one.IsShown == other.IsShown
            && one.Element.Covered == other.Element.Covered
            && shared.Width > 0
            && shared.Height > 0.5 * Math.Min(one.Bounds.Height, other.Bounds.Height);
    }

    private static List<PagePart> InReadingOrder(IEnumerable<PagePart> parts)
    {
        var list = parts.ToList();
        var isOneLine = list.TrueForAll(part => part.Bounds.Height < 2 * FontSize(part));
        return [.. isOneLine ? list.OrderBy(part => part.Bounds.X) : list.OrderBy(part => part.Order)];
    }

    /// <summary>
    /// An element's own text leaves out that of its children, so in <c>a &lt;b&gt;b&lt;/b&gt; c</c> the "b" lies inside "a c".
    /// Its box tells between which words.
    /// </summary>
    private static string Join(IReadOnlyList<PagePart> parts)
    {
        List<string> texts = [];
        foreach (var outer in parts.Where(part => !parts.Any(other => LiesInside(part, other))))
        {
            var inner = parts.Where(part => LiesInside(part, outer)).ToList();
            var words = TextSimilarity.In(outer.Text).ToList();
            var ownWidth = Math.Max(1, outer.Bounds.Width - inner.Sum(part => part.Bounds.Width));
            var wordEnds = words.Select((_, index) => words.Take(index + 1).Sum(word => word.Length + 1)).Prepend(0).ToList();
            for (var index = inner.Count - 1; index >= 0; index--)
            {
                var widthBefore = inner[index].Bounds.X - outer.Bounds.X - inner.Take(index).Sum(part => part.Bounds.Width);
                var charactersBefore = outer.Text.Length * widthBefore / ownWidth;
                words.Insert(wordEnds.IndexOf(wordEnds.MinBy(end => Math.Abs(end - charactersBefore))), inner[index].Text);
            }

            texts.Add(string.Join(' ', words));
        }

        return string.Join(' ', texts);
    }

    private static bool LiesInside(PagePart inner, PagePart outer) =>
        inner != outer
        && outer.Host.Holds(inner)
        && outer.Bounds.Inflate(1).Intersect(inner.Bounds).Area >= 0.9 * inner.Bounds.Area;
}

using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>
/// Writes selectors and rules for the clone. Classes go before positions, because they also reach the rows that are out of
/// view and hold when the page changes, but never where they would restyle an element that is right.
/// </summary>
internal sealed class FixWriter(PageTree clone)
{
    private readonly ILookup<string, PagePart> _byClassOrTag = clone
        .Pieces.Skip(1)
        .Where(piece => piece.Kind != PagePartKind.Text)
        .SelectMany(piece => ClassesOf(piece).Append(piece.Element.Tag ?? ""), (piece, handle) => (piece, handle))
        .ToLookup(entry => entry.handle, entry => entry.piece);

    public static string? Rule(
        IReadOnlyList<string> selectors,
        IReadOnlyList<PagePart> targets,
        IReadOnlyList<(string Property, string Value)> repair
    )
    {
        // A rule in the page's style sheet cannot reach into a frame, so it could not be tried either.
        if (repair.Count == 0 || targets[0].IsInFrame || !repair.All(declaration => ComputedCss.IsPlain(declaration.Value)))
            return null;
        var ids = targets.Max(target =>
            repair.Max(declaration =>
                target.Element.Handles?.Contested?.GetValueOrDefault(declaration.Property.Split('-')[0]) ?? 0
            )
        );
        // No element has this id, so it adds weight and changes nothing else.
        var weight = ids > 0 ? $":not({string.Concat(Enumerable.Repeat("#_", Math.Min(ids, 20)))})" : "";
        var declarations = repair.Select(declaration =>
            $"{declaration.Property}: {ComputedCss.Readable(declaration.Value)} !important;"
        );
        return $"{string.Join(", ", selectors.Select(selector => selector + weight))} {{ {string.Join(' ', declarations)} }}";
    }

    /// <summary>Selectors that together reach all the targets of a fault.</summary>
    public List<string> Selectors(IReadOnlyList<PagePart> targets, Fault fault)
    {
        if (fault is not { Repair.Count: > 0, Kind: not FindingKind.Moved, Property: { } property })
            return Selectors(targets, fault.Property, _ => false);
        bool WouldBeRight(PagePart other) =>
            other.Twin is { } twin
                ? twin[property] == fault.ExpectedValue
                : other[property] == targets[0][property] && other[property] != "";

        return Selectors(targets, property, WouldBeRight);
    }

    /// <summary>Selectors that together reach all the targets, and beyond those only elements that may change.</summary>
    public List<string> Selectors(IReadOnlyList<PagePart> targets, string? property, Func<PagePart, bool> mayChange)
    {
        var wanted = targets.ToHashSet();
        bool MayChange(PagePart other) => wanted.Contains(other) || mayChange(other);

        // A colour that is wrong under the pointer may be right without it.
        var followsPointer =
            property is "color" or "background-color" or "border" or "box-shadow" or "text-decoration-line" or "opacity";
        string? Shared(IReadOnlyList<PagePart> group) =>
            Candidates(group, followsPointer).FirstOrDefault(candidate => candidate.Matches.All(MayChange)).Selector;

        if (Shared(targets) is { } all)
            return [all];
        return
        [
            .. targets
                .GroupBy(target => target.Element.Tag + string.Concat(ClassesOf(target)))
                .SelectMany(alike =>
                    Shared([.. alike]) is { } shared ? [shared] : alike.Select(target => target.Element.Selector)
                )
                .Distinct(),
        ];
    }

    private static IReadOnlyList<string> ClassesOf(PagePart piece) => piece.Element.Handles?.Classes ?? [];

    private static IReadOnlyList<string> StatesOf(PagePart piece) => piece.Element.Handles?.States ?? [];

    private static List<string> Common(IReadOnlyList<PagePart> group, Func<PagePart, IEnumerable<string>> read) =>
        [.. group.Skip(1).Aggregate(read(group[0]), (shared, piece) => [.. shared.Intersect(read(piece))])];

    private IEnumerable<(string? Selector, IEnumerable<PagePart> Matches)> Candidates(
        IReadOnlyList<PagePart> group,
        bool followsPointer
    )
    {
        var classes = Common(group, ClassesOf);
        var rarest = classes.OrderBy(name => _byClassOrTag[name].Count()).Take(3).ToList();
        var own = classes.Count > 0 ? classes.FindAll(rarest.Contains) : Common(group, piece => [piece.Element.Tag ?? ""]);
        if (own is [] or [""])
            yield break;
        var states = Common(group, StatesOf);
        // The pointer and the focus are in every box around their element, and only small ones tend to answer.
        var held = group[0].Last - group[0].Order;
        var needed = states.FindAll(state =>
            followsPointer && !group[0].IsOutOfFlow && (state == ":hover" ? held <= 24 : state == ":focus-within" && held <= 4)
        );

        foreach (var state in new[] { needed, states })
        {
            var selector = string.Concat(own.Concat(state));
            var matches = _byClassOrTag[own[0]]
                .Where(piece => own.Skip(1).All(ClassesOf(piece).Contains) && state.TrueForAll(StatesOf(piece).Contains))
                .ToList();
            // A bare tag would also reach whatever is hidden now.
            if (classes.Count > 0 || own[0] is "html" or "body")
                yield return (selector, matches);
            if (group is [{ Element.Selector: ['#', ..] id }] && !id.Contains(' ', StringComparison.Ordinal))
                yield return (id + string.Concat(state), group);
            foreach (var outer in Common(group, piece => piece.Ancestors.SelectMany(ClassesOf)).Take(8))
                yield return (
                    $"{outer} {selector}",
                    matches.Where(piece => piece.Ancestors.Any(ancestor => ClassesOf(ancestor).Contains(outer)))
                );
            if (classes.Count == 0 && group.Count > 2)
                yield return (selector, matches);
        }
    }
}

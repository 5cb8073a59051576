using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>The candidates that come from comparing the clone's elements with the reference's snapshot.</summary>
internal static class SnapshotCandidates
{
    /// <summary>
    /// The most kinds of fault that are followed through the layout, which bounds the work on a page that is all wrong.
    /// </summary>
    private const int MaxGroups = 400;

    private const int MaxCandidates = 80;

    /// <summary>Equal faults joined into candidates, and the areas that what is masked pushes about.</summary>
    public static (List<Candidate> Candidates, List<Box> PushedByMasked) Find(MatchedPages pages, LossMap loss)
    {
        var faults = pages.Faults();
        var groups = faults
            .Where(fault => fault.Weight > 0)
            .GroupBy(KeyOf)
            .OrderByDescending(group => group.Sum(fault => fault.At.Expected.Shown.Area))
            .Take(MaxGroups)
            .Select(group =>
                (
                    Faults: group.ToList(),
                    Areas: group.SelectMany(fault => fault.Areas).Concat(LayoutSideEffects.AreasOf(group)).ToList()
                )
            );
        var writer = new FixWriter(pages.Actual);
        var candidates = loss.Rank(groups, group => (group.Areas, group.Faults.Max(fault => fault.Weight)))
            .Take(MaxCandidates)
            .Select(ranked => new Candidate(Describe(ranked.Item.Faults, pages, writer), ranked.Item.Areas)
            {
                Weight = ranked.Item.Faults.Max(fault => fault.Weight),
                IsGuess = !pages.Expected.IsDetailed,
                Pushes = ranked.Item.Faults[0].Pushes.Count > 0,
                IsInShadowRoot = ranked.Item.Faults[0].At.Actual.IsInShadowRoot,
            });
        return (
            [.. candidates],
            [.. LayoutSideEffects.AreasOf(faults.Where(fault => pages.Screens.Ignores(fault.At.Expected.Shown)))]
        );
    }

    /// <summary>All that displaced elements may have changed, including what their pseudo-elements and scrollbars draw.</summary>
    public static IEnumerable<Box> DisplacedAreas(MatchedPages pages) =>
        pages
            .Pairs.Values.Where(pair => Array.Exists(Axis.Both, axis => IsDisplaced(pair, axis)))
            .SelectMany(pair => LayoutSideEffects.Traces(pair).Append(pair.Expected.Shown).Append(pair.Actual.Shown));

    private static bool IsDisplaced(MatchedPair pair, Axis axis) =>
        Math.Abs(pair.Shift(axis)) + Math.Abs(pair.Growth(axis)) > 0.01 && (!pair.Grew(axis) || SizeFaults.IsVisible(pair, axis));

    private static object KeyOf(Fault fault) =>
        fault switch
        {
            { Kind: FindingKind.Missing or FindingKind.Extra, Property: null }
                when (fault.Expected ?? fault.Actual) is { } piece => (
                fault.Kind,
                piece.Kind,
                piece.Element.Role,
                piece.Parent!.Element.Role,
                Math.Round(piece.Bounds.Height),
                piece["color"],
                piece["font-size"]
            ),
            _ => (
                fault.Kind,
                fault.Property,
                fault.ExpectedValue,
                fault.ActualValue,
                fault.Complaint,
                string.Concat(fault.Repair)
            ),
        };

    private static Finding Describe(List<Fault> faults, MatchedPages pages, FixWriter writer)
    {
        // The one to point at is one that can be seen whole on both sides, if there is any.
        var fault = faults.Find(one =>
            new[] { one.Expected, one.Actual }.All(piece => piece is null || piece.Shown.Area >= 0.99 * piece.Bounds.Area)
        )
            ?? faults.Find(one => (one.Expected ?? one.Actual)!.IsShown)
            ?? faults[0];
        var targets = faults.Prepend(fault).Select(one => (one.Actual ?? one.At.Actual).Host).Distinct().ToList();
        var count = faults.Select(one => one.Actual ?? one.Expected).Distinct().Count();
        var selectors = writer.Selectors(targets, fault);
        var element = FaultMessages.ElementOf(
            fault.Actual ?? fault.Expected!,
            fault.Actual is null ? pages.Expected : pages.Actual,
            fault.Expected is null || fault.Actual is null
        );
        var (right, down) = (fault.At.Shift(Axis.X), fault.At.Shift(Axis.Y));
        string? Shown(string? value) => value is null || fault.Kind == FindingKind.Text ? value : ComputedCss.Readable(value);

        return new Finding
        {
            // Where no rule can be written, the kind promises none.
            Kind = fault.Repair.All(declaration => ComputedCss.IsPlain(declaration.Value)) ? fault.Kind : FindingKind.Region,
            Message = FaultMessages.Message(
                element,
                fault.Actual is null ? $"in {selectors[0]}" : selectors[0],
                count,
                targets[0],
                FaultMessages.Complaint(fault)
            ),
            Element = element,
            Selector = string.Join(", ", selectors),
            Bounds = fault.Expected?.Bounds ?? fault.Actual!.Bounds.Offset(-right, -down),
            CloneBounds = fault.Actual?.Bounds ?? fault.Expected!.Bounds.Offset(right, down),
            Count = count > 1 ? count : null,
            Property = fault.Property,
            Expected = Shown(fault.ExpectedValue),
            Actual = Shown(fault.ActualValue),
            Fix = FixWriter.Rule(selectors, targets, fault.Repair),
        };
    }
}

using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;

namespace CloneBench.Findings;

/// <summary>Says what to repair in one screenshot, the repair that wins most first.</summary>
/// <param name="Screens">The two screenshots.</param>
/// <param name="Comparison">Their scores.</param>
internal sealed record Diagnosis(ScreenshotPair Screens, ImageComparison Comparison)
{
    public const int MaxFindings = 50;

    /// <summary>
    /// The most kinds of fault that are followed through the layout, which bounds the work on a page that is all wrong.
    /// </summary>
    private const int MaxGroups = 400;

    private const int MaxRegions = 10;

    /// <summary>The reference's snapshot, if it can be trusted.</summary>
    public StyleSnapshot? Expected { get; init; }

    public StyleSnapshot? Actual { get; init; }

    /// <summary>The step's masks and dynamic regions.</summary>
    public IReadOnlyList<Region> Ignored { get; init; } = [];

    public IReadOnlyList<Finding> Findings()
    {
        var broken = Ignored.Where(region => region is { Fault: not null, Box: not null }).ToList();
        if (broken.Count == 0 && Screens.AreAlike())
            return [];
        var clone = new PageTree(Actual ?? new StyleSnapshot(default, []), Screens.CloneScreen);
        var inquiry =
            Expected is not null && clone.Pieces.Count > 1
                ? MatchedPages.Of(new PageTree(Expected, Screens.Screen), clone, Screens)
                : null;
        var faults = inquiry?.Faults() ?? [];
        var loss = new LossMap(Comparison, Screens);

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
            )
            .Select(group => (group.Faults, group.Areas, Cells: loss.CellsIn(group.Areas)))
            .Where(group => group.Cells.Count > 0)
            .ToList();
        var explained = groups
            .SelectMany(group => group.Areas)
            .Concat(LayoutSideEffects.AreasOf(faults.Where(fault => Screens.Ignores(fault.At.Expected.Shown))));
        if (groups.Exists(group => group.Faults[0].Pushes.Count > 0))
            explained = explained.Concat(inquiry!.Pairs.Values.SelectMany(Wake));
        var regions = Unexplained(explained, anyExplained: groups.Count > 0);

        var impacts = loss.Share([
            .. groups.Select(group => (group.Cells, group.Faults.Max(fault => fault.Weight))),
            .. regions.Select(box => (loss.CellsIn([box]), 0.05)),
        ]);
        var writer = new FixWriter(clone);
        IEnumerable<Finding> findings =
        [
            .. groups
                .Zip(impacts)
                .OrderByDescending(entry => entry.Second)
                .Take(MaxFindings)
                .Select(entry => Describe(entry.First.Faults, inquiry!, writer) with { Impact = entry.Second }),
            .. regions.Zip(impacts.Skip(groups.Count), (box, impact) =>
                Region(box, clone, $"pixels differ, {FaultMessages.Place(box)}") with
                {
                    Impact = impact,
                }
            ),
            .. broken.Select(region =>
                Region(region.Box!.Value, clone, region.Fault!) with
                {
                    Impact = Math.Min(1, region.Box!.Value.Area / Screens.Screen.Area),
                }
            ),
        ];
        return
        [
            .. findings
                .OrderByDescending(finding => finding.Impact)
                .Take(MaxFindings)
                .Select(finding => finding with { Impact = Math.Round(finding.Impact, 5) }),
        ];
    }

    /// <summary>All that a displaced pair may have changed, including what its pseudo-elements and scrollbars draw.</summary>
    private static IEnumerable<Box> Wake(MatchedPair pair) =>
        Array.Exists(Axis.Both, axis =>
            Math.Abs(pair.Shift(axis)) + Math.Abs(pair.Growth(axis)) > 0.01
            && (!pair.Grew(axis) || SizeFaults.IsVisible(pair, axis))
        )
            ? LayoutSideEffects.Traces(pair).Append(pair.Expected.Shown).Append(pair.Actual.Shown)
            : [];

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

    private static Finding Region(Box box, PageTree clone, string complaint)
    {
        var piece = clone.ElementAt(box);
        var element = piece is null ? null : FaultMessages.ElementOf(piece, clone, alwaysNamed: false);
        var selector = piece?.Element.Selector;
        return new Finding
        {
            Kind = FindingKind.Region,
            Message = FaultMessages.Message(element, selector, 1, piece, complaint),
            Element = element,
            Selector = selector,
            Bounds = box,
            CloneBounds = box,
        };
    }

    private static Finding Describe(List<Fault> faults, MatchedPages inquiry, FixWriter writer)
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
            fault.Actual is null ? inquiry.Expected : inquiry.Actual,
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
            Fix = FixWriter.Rule(selectors, targets, fault),
        };
    }

    /// <summary>
    /// Groups of plainly different pixels outside the boxes. Beside real findings, specks are not worth a word.
    /// </summary>
    private List<Box> Unexplained(IEnumerable<Box> explained, bool anyExplained)
    {
        using var mask = Screens.Differing(least: 16);
        BinaryMasks.Fill(
            mask,
            explained.Where(box => box.Area > 0).Distinct().Select(box => box.Inflate(3).Scale(Screens.Scale)),
            0
        );
        var boxes = BinaryMasks.Regions(mask, (int)(12 * Screens.Scale)).Select(box => box.Scale(1 / Screens.Scale));
        return [.. boxes.Where(box => !anyExplained || box.Area >= 36).Take(MaxRegions)];
    }
}

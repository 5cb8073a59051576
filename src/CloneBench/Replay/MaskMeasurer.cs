using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Replay;

/// <summary>
/// Turns masks that name elements into boxes, and checks that a clone has something of the right size in each ignored region.
/// A box measured on the original is never measured again on a clone.
/// </summary>
internal sealed class MaskMeasurer(BrowserSession session, TargetFinder finder, bool onOriginal)
{
    public async Task<Step> MeasureAsync(Step step) =>
        step with
        {
            Mask = await MeasureAsync(step.Mask),
            DynamicRegions = await MeasureAsync(step.DynamicRegions),
        };

    /// <summary>
    /// The step as it would be if this page were the original: each mask lies on its element here, and no region asks for
    /// content that this page lacks.
    /// </summary>
    public async Task<Step> FitToThisPageAsync(Step step) =>
        step with
        {
            Mask = await FitAsync(step.Mask),
            DynamicRegions = await FitAsync(step.DynamicRegions),
        };

    private async Task<IReadOnlyList<Region>?> FitAsync(IReadOnlyList<Region>? regions)
    {
        if (regions is null)
            return null;
        List<Region> fitted = [];
        foreach (var sameTarget in regions.GroupBy(region => region.Target))
        {
            var boxes = sameTarget.Key is { } target ? await BoxesOfAsync(target) : [];
            foreach (var box in boxes)
            {
                var holds = sameTarget.Any(region => region.Holds is not null)
                    ? await session.Page.MainFrame.CallAsync<RegionContent>("contentAt", box)
                    : null;
                fitted.Add(
                    sameTarget.First() with
                    {
                        Box = Region.Around(box, session.Options.Environment.DeviceScale),
                        Holds = holds,
                    }
                );
            }

            foreach (var region in boxes.Count == 0 ? sameTarget.ToList() : [])
                fitted.Add(await FaultInAsync(region) is null ? region : region with { Holds = null });
        }

        return fitted;
    }

    private async Task<IReadOnlyList<Region>?> MeasureAsync(IReadOnlyList<Region>? masks)
    {
        if (masks is null)
            return null;
        bool IsOpen(Region mask) => mask.Target is not null && (onOriginal || mask.Box is null);

        List<Region> measured = [];
        foreach (var mask in masks.Where(mask => !IsOpen(mask)))
            measured.Add(onOriginal ? mask : mask with { Fault = await FaultInAsync(mask) });
        foreach (var mask in masks.Where(IsOpen).DistinctBy(mask => mask.Target))
        {
            var boxes = await BoxesOfAsync(mask.Target!);
            if (boxes.Count == 0)
            {
                session.Log.Note($"The mask {mask.Target} matches nothing.");
                measured.Add(mask with { Holds = null });
            }

            foreach (var box in boxes)
            {
                var holds = onOriginal ? await session.Page.MainFrame.CallAsync<RegionContent>("contentAt", box) : null;
                measured.Add(mask with { Box = Region.Around(box, session.Options.Environment.DeviceScale), Holds = holds });
            }
        }

        return measured;
    }

    private async Task<string?> FaultInAsync(Region region)
    {
        if (
            region.Holds is not (var kind, var expected)
            || await session.Page.MainFrame.CallAsync<Match>("matchContent", region.Holds) is not { Fits: false } match
        )
            return null;
        var what = FormattableString.Invariant(
            $"The {(kind == ContentKind.Text ? "text" : "element")} that varies at ({expected.X:0}, {expected.Y:0})"
        );
        return FormattableString.Invariant(
            (kind, match.Nearest) switch
            {
                (ContentKind.Text, { } actual) => (FormattableString)
                    $"{what} is resized: its line is {actual.Height:0} px high, not {expected.Height:0}.",
                (_, { } actual) =>
                    $"{what} is resized: it is {actual.Width:0}×{actual.Height:0}, not {expected.Width:0}×{expected.Height:0}.",
                _ => $"{what} is missing.",
            }
        );
    }

    private async Task<List<Box>> BoxesOfAsync(Target target)
    {
        if (target != new Target { Selector = target.Selector })
            return await finder.LookAsync(target, TargetPurpose.See) is { Target.Bounds: { } bounds } ? [bounds] : [];

        List<Box> boxes = [];
        foreach (var (frame, x, y) in await session.Tab.FramesAsync())
            boxes.AddRange(
                (await frame.CallAsync<Box[]>("measureAll", target.Selector).UnlessPageIsGone() ?? []).Select(box =>
                    box.Offset(x, y)
                )
            );
        return boxes;
    }

    private sealed record Match(bool Fits, Box? Nearest);
}

using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder;

/// <summary>
/// Finds dynamic content by visiting the original again. What still differs after a wait either varies, or was not ready on
/// the first visit. A third visit tells which: if it agrees with the second, the reference is taken from it.
/// </summary>
/// <param name="first">The first visit, which has ended.</param>
/// <param name="options">Where notes go.</param>
internal sealed class SecondVisit(RecordingSession first, RecordOptions options)
{
    private const string SideEffects = "If the first visit changed what the site holds, reset it and record with --once.";

    /// <summary>A replay waits at least this long for a page that was seen to arrive late.</summary>
    private const double LeastExtraWaitSecs = 5;

    /// <summary>What the third visit found to differ from the first, by the step's index.</summary>
    private readonly Dictionary<int, IReadOnlyList<VaryingRegion>> _thirdAgainstFirst = [];

    /// <summary>The third visit's captures of the steps at which the first visit was the odd one.</summary>
    private readonly Dictionary<int, CapturedAssertion> _replacements = [];

    private RecordingDraft Draft => first.Draft;

    private double Scale => Draft.Environment.DeviceScale;

    /// <summary>Stores the regions in the draft's steps. Where the visit goes wrong, the remaining steps get none.</summary>
    public async Task FindDynamicRegionsAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        options.Note("Playing the steps again to find dynamic content.");
        var second = await VisitSecondTimeAsync(browsers, cancellation);

        // After steps that send something, the first visit may differ because it was the first, and that is no fault in it.
        var doubted = second
            .Where(seen => !seen.Value.FollowsWrites || first.Session.Log.HasStoppedWaiting)
            .Where(seen => seen.Value.Variations.Count > 0 || HeightDiffers(FirstShot(seen.Key).Png, seen.Value.Png))
            .ToDictionary();
        var third = doubted.Count > 0 ? await VisitThirdTimeAsync(browsers, doubted, cancellation) : null;

        foreach (var (index, seen) in second)
            Keep(index, seen, third?.GetValueOrDefault(index));
    }

    private static bool HeightDiffers(byte[] one, byte[] other) =>
        ImageHeader.Inspect(one).Height != ImageHeader.Inspect(other).Height;

    private CapturedAssertion FirstShot(int stepIndex) => Draft.Shots.First(shot => shot.StepIndex == stepIndex);

    private async Task<BrowserSession> OpenAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        var visit = first.Session.Options with { Environment = Draft.Environment, Recording = false, ToolbarStyle = null };
        return await BrowserSession.OpenAsync(browsers, visit, cancellation);
    }

    private async Task<IReadOnlyDictionary<int, RepeatedAssertion>> VisitSecondTimeAsync(
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        await using var session = await OpenAsync(browsers, cancellation);
        var visit = new RepeatVisit(session, Draft, first.Urls) { EarlierScreenshot = index => FirstShot(index).Png };
        if (await visit.PlayAsync(Draft.Steps.Count, cancellation) is { } failed)
        {
            options.Note(
                $"Warning: step {failed.Index + 1} failed on the second visit, so nothing from there on was checked. "
                    + $"{failed.Problem} {SideEffects}"
            );
        }

        return visit.Assertions;
    }

    private async Task<IReadOnlyDictionary<int, RepeatedAssertion>> VisitThirdTimeAsync(
        BrowserPool browsers,
        Dictionary<int, RepeatedAssertion> second,
        CancellationToken cancellation
    )
    {
        options.Note("The visits differ. Playing the steps once more, to tell dynamic content from a slow start.");
        await using var session = await OpenAsync(browsers, cancellation);
        var capture = first.CapturesFrom(session);
        RepeatVisit? visit = null;

        async Task CompareWithFirstAsync(int index, RepeatedAssertion third)
        {
            var firstShot = FirstShot(index);
            var changes = visit!.ChangesBetween(index, firstShot.Png, third.Png);
            _thirdAgainstFirst[index] = await visit.ExplainAsync(changes);
            _replacements.Remove(index);
            var hasOddHeight = HeightDiffers(firstShot.Png, third.Png) && !HeightDiffers(second[index].Png, third.Png);
            if (hasOddHeight || changes.Any(change => !IsExplainedBy(third.Variations, change)))
                _replacements[index] = await capture(index, third.Png) with { FullPage = firstShot.FullPage };
        }

        visit = new RepeatVisit(session, Draft, first.Urls)
        {
            EarlierScreenshot = index => second.GetValueOrDefault(index)?.Png,
            Inspect = CompareWithFirstAsync,
        };
        if (await visit.PlayAsync(second.Keys.Max() + 1, cancellation) is { } failed)
            options.Note($"Step {failed.Index + 1} failed on the third visit. {failed.Problem} {SideEffects}");
        return visit.Assertions;
    }

    /// <summary>Whether a change lies at something that varies, and is not far larger than that.</summary>
    private static bool IsExplainedBy(IEnumerable<VaryingRegion> variations, Box change) =>
        variations.Where(region => region.Box.Intersect(change).Area > 0).Sum(region => region.Box.Area) >= change.Area / 4;

    private void Keep(int index, RepeatedAssertion second, RepeatedAssertion? third)
    {
        IReadOnlyList<Region> regions;
        if (third is not null && _replacements.TryGetValue(index, out var replacement))
        {
            Draft.Replace(replacement);
            regions = VaryingRegion.ToRegions(third.Variations, second.Elements, Scale);
            options.Note(
                $"Warning: step {index + 1} looked different on the first visit than on the next two, so its reference is "
                    + $"from the third. The site may have been starting up. {SideEffects}"
            );
        }
        else
        {
            var variations = second.Variations.Concat(third is null ? [] : _thirdAgainstFirst[index]);
            regions = VaryingRegion.ToRegions(variations, FirstShot(index).Elements, Scale);
        }

        var step = Draft.Steps[index];
        Draft.Steps[index] = step = step with
        {
            // What the original itself does not keep up cannot be asked of a clone.
            Mask = step
                .Mask?.Select(mask => second.UnsteadyMasks.Contains(mask.Box) ? mask with { Holds = null } : mask)
                .ToList(),
            DynamicRegions = regions.Count > 0 ? regions : null,
            ExtraWaitSecs = ExtraWaitFor(index, second.Lateness ?? third?.Lateness) ?? step.ExtraWaitSecs,
        };
        Report(index, step, second);
    }

    private double? ExtraWaitFor(int index, TimeSpan? lateness)
    {
        if (lateness is not { TotalSeconds: var late })
            return null;
        var seconds = Math.Clamp(Math.Ceiling(2 * late), Math.Max(LeastExtraWaitSecs, Draft.Steps[index].ExtraWaitSecs ?? 0), 60);
        options.Note($"Step {index + 1}: the page can arrive late, so a test will wait up to {seconds} s for it.");
        return seconds;
    }

    private void Report(int index, Step step, RepeatedAssertion second)
    {
        var reference = FirstShot(index).Png;
        if (HeightDiffers(reference, second.Png))
            options.Note($"Warning: the page's height varies at step {index + 1}, so a strict test of it will fail.");
        if (step.DynamicRegions is null)
            return;

        var header = ImageHeader.Inspect(reference);
        var screen = new Box(0, 0, header.Width, header.Height).Scale(1 / Scale);
        options.Note(
            MaskWarnings.For(index, step, screen) is { } warning
                ? $"Warning: {warning} {SideEffects}"
                : $"Step {index + 1}: {MaskWarnings.PercentMasked(step, screen)}% of the screenshot varies and will "
                    + "not be compared."
        );
    }
}

using CloneBench.Common;
using CloneBench.Imaging;

namespace CloneBench.Recordings;

/// <summary>Says where the regions that the recorder masked leave an assertion with little to test.</summary>
internal static class MaskWarnings
{
    /// <summary>More of a screenshot than this is seldom an advert or a clock.</summary>
    private const int MuchPercent = 10;

    public static IEnumerable<string> For(Recording recording, double deviceScale)
    {
        foreach (var assertion in recording.Assertions.Where(assertion => assertion.Step.DynamicRegions is { Count: > 0 }))
        {
            using var reference = Picture.Load(assertion.ImagePath);
            var screen = new Box(0, 0, reference.Width, reference.Height).Scale(1 / deviceScale);
            if (For(assertion.StepIndex, assertion.Step, screen) is { } warning)
                yield return $"{recording.Name}: {warning}";
        }
    }

    /// <summary>Null if the step's regions are harmless. <paramref name="screen"/> is its screenshot, in CSS pixels.</summary>
    public static string? For(int stepIndex, Step step, Box screen)
    {
        var percent = PercentMasked(step, screen);
        var masked = $"{percent}% of the screenshot of step {stepIndex + 1} varies and is masked";
        if (step.DynamicRegions?.Any(region => region.ChangedByAction == true) == true)
            return $"{masked}, including what the last action changed, so a clone that gets this wrong can still pass.";
        return percent > MuchPercent ? $"{masked}, so its score says little about that part." : null;
    }

    /// <summary>Rounded up.</summary>
    public static int PercentMasked(Step step, Box screen)
    {
        var area = (step.DynamicRegions ?? []).Sum(region => region.Box?.Intersect(screen).Area ?? 0);
        return (int)Math.Ceiling(Math.Min(1, area / screen.Area) * 100);
    }
}

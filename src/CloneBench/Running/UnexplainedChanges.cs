using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;

namespace CloneBench.Running;

/// <summary>Finds references that differ from the one before although no step lies between them.</summary>
internal static class UnexplainedChanges
{
    /// <summary>
    /// Whether nothing was done that a clone could have responded to. A step whose own screenshot shows no change is still
    /// to take effect, and explains a change in the next.
    /// </summary>
    public static bool HasNoCause(Recording recording, Assertion assertion, double scale) =>
        recording.StepsLeadingTo(assertion).Count == 0
        && recording.AssertionBefore(assertion) is { } previous
        && (HasNoCause(recording, previous, scale) || HasChanged(recording, previous, scale));

    public static IEnumerable<Assertion> In(Recording recording, double scale) =>
        recording.Assertions.Where(assertion =>
            recording.StepsLeadingTo(assertion).Count == 0 && HasChanged(recording, assertion, scale)
        );

    private static bool HasChanged(Recording recording, Assertion assertion, double scale)
    {
        if (recording.AssertionBefore(assertion) is not { } previous)
            return false;
        using Picture earlier = Picture.Load(previous.ImagePath),
            reference = Picture.Load(assertion.ImagePath);
        var options = new CompareOptions
        {
            PreviousReference = earlier,
            IgnoreNudges = true,
            Ignored = [.. assertion.Step.IgnoredRegions.Select(region => region.Box?.Scale(scale)).OfType<Box>()],
            DeviceScale = scale,
        };
        return PageScores.Of(reference, reference, options).ChangedAreas.Count > 0;
    }
}

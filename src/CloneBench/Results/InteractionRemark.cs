using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Scoring;

namespace CloneBench.Results;

/// <summary>Says where on the screen a low interaction score comes from.</summary>
internal static class InteractionRemark
{
    private const int MostNamed = 3;

    /// <summary>Null unless interaction is below the minimum, and is what holds the score down.</summary>
    public static string? For(ImageComparison comparison, double minScore)
    {
        if (!(comparison.Interaction < Math.Min(minScore, comparison.Fidelity)))
            return null;
        return comparison.UnresponsiveAreas.Count > 0
            ? $"The reference changed in {Name(comparison.UnresponsiveAreas)}, where the clone did not respond."
            : $"The clone responded, but does not look like the reference in {Name(comparison.ChangedAreas)}.";
    }

    private static string Name(IReadOnlyList<Box> areas)
    {
        var others = areas.Count > MostNamed ? $" and {areas.Count - MostNamed} smaller" : "";
        var named = string.Join("; ", areas.Take(MostNamed).Select(FaultMessages.Place));
        return $"the {(areas.Count == 1 ? "area" : "areas")} {named}{others}";
    }
}

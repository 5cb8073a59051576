using System.Text.Json.Serialization;
using CloneBench.Common;

namespace CloneBench.Authoring.Vision;

/// <summary>A part of an image that a model expects to change between visits, in image pixels.</summary>
internal sealed record DynamicRegion(int X, int Y, int Width, int Height, string Label, string Type)
{
    [JsonIgnore]
    public Box Box => new(X, Y, Width, Height);
}

internal sealed record RegionVerdict(DynamicRegion Region, string DifferenceType, string Reason)
{
    public const string ContentChange = "CONTENT_CHANGE";
    public const string StructuralChange = "STRUCTURAL_CHANGE";
    public const string Missing = "MISSING";
}

/// <summary>The dynamic regions of a reference, and what became of those in which the subject differs.</summary>
internal sealed record DynamicContent(
    IReadOnlyList<DynamicRegion> Regions,
    IReadOnlyList<DynamicRegion> Ignored,
    IReadOnlyList<DynamicRegion> Flagged,
    IReadOnlyList<RegionVerdict> Verifications
)
{
    public static DynamicContent None { get; } = new([], [], [], []);
}

using System.Text.Json.Serialization;
using CloneBench.Common;

namespace CloneBench.Recordings;

internal enum ContentKind
{
    /// <summary>A line of text, which may be of any length.</summary>
    Text,

    /// <summary>A picture, a frame or a painted box, which has one size.</summary>
    Box,
}

/// <summary>What a region held on the original, and so must hold on a clone.</summary>
internal sealed record RegionContent(ContentKind Kind, Box Bounds);

/// <summary>A part of a screenshot in CSS pixels. A script may give only a target, and the recorder measures it.</summary>
internal sealed record Region
{
    public const string SecretLabel = "a secret, painted over";

    [JsonIgnore]
    public Box? Box { get; init; }

    public double? X => Box?.X;

    public double? Y => Box?.Y;

    public double? Width => Box?.Width;

    public double? Height => Box?.Height;

    public string? Label { get; init; }

    public Target? Target { get; init; }

    /// <summary>Absent where anything, or nothing, may be there.</summary>
    public RegionContent? Holds { get; init; }

    /// <summary>Set where the region hides most of what the action before the assertion changed.</summary>
    public bool? ChangedByAction { get; init; }

    /// <summary>
    /// Set in a replay where the clone's element here is missing or of another size: a sentence that says which.
    /// </summary>
    [JsonIgnore]
    public string? Fault { get; init; }

    /// <summary>The box to ignore for an element. A difference shows red as far from itself as SSIM's window reaches.</summary>
    public static Box Around(Box element, double deviceScale) => element.Inflate(Margin(deviceScale));

    /// <summary>The element that <see cref="Around"/> made this box for.</summary>
    public static Box Within(Box ignored, double deviceScale) => ignored.Inflate(-Margin(deviceScale));

    /// <summary>The region for an element that showed a secret, and is painted over in the reference.</summary>
    public static Region OverSecret(Box element, double deviceScale) =>
        new() { Box = Around(element, deviceScale), Label = SecretLabel };

    private static double Margin(double deviceScale) => 4 / Math.Min(1, deviceScale);
}

namespace CloneBench.Tests.Scoring;

/// <summary>Sets of the faults in Pages/damage.css.</summary>
internal static class PageFaultKinds
{
    /// <summary>The right sections, each 78 to 190 px out of place, in another font and size.</summary>
    public const string Rough = "serif size move0 move1 move2 move3";

    /// <summary>Every part a little off in size, weight and place.</summary>
    public const string SlightlyOff = "size weight nudge";

    /// <summary>From a rough clone in the wrong colours to the original, one repair at a time.</summary>
    public static readonly string[] Repairs =
    [
        $"hue {Rough}",
        Rough,
        "serif size move1 move2 move3",
        "serif size move2 move3",
        "serif size move3",
        "serif size",
        "serif",
        "",
    ];

    /// <summary>What else could be repaired first in the rough clone.</summary>
    public static readonly string[] OtherFirstRepairs =
    [
        "size move0 move1 move2 move3",
        "serif move0 move1 move2 move3",
        "serif size move0 move1 move2",
    ];

    /// <summary>Ways to fill a page without cloning it.</summary>
    public static readonly string[] Fillers = ["backgrounds bars", "backgrounds texture", "backgrounds prose"];

    public static readonly string[] OnPages =
    [
        .. Repairs,
        .. OtherFirstRepairs,
        .. Fillers,
        $"{Rough} hide3",
        $"{Rough} lorem",
        SlightlyOff,
        "backgrounds",
        "lorem",
        "bars",
        "echo",
    ];

    public static readonly string[] OnControls = ["", "dead", "serif"];
}

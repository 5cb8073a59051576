using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Where a tile of the reference was found in the subject.</summary>
/// <param name="Shift">From the tile to its match.</param>
/// <param name="Correlation">Of the ink in the two places: 1 for the same shapes, whatever their colours.</param>
/// <param name="Merit">What the search goes by: correlation less a cost for distance.</param>
internal readonly record struct TileMatch(Point Shift, float Correlation, float Merit)
{
    /// <summary>The correlation of the same drawing, give or take its anti-aliasing.</summary>
    public const float Certain = 0.97f;

    /// <summary>The correlation that any two pieces of text can reach.</summary>
    private const float ByChance = 0.78f;

    /// <summary>From 0, for as alike as by chance, to 1 for the same drawing.</summary>
    public float Likeness => CreditCurves.Ramp(Correlation, ByChance, Certain);

    /// <summary>Whether the shift is likely to hold for the tiles around too.</summary>
    public bool IsTrusted => Correlation > (ByChance + Certain) / 2;
}

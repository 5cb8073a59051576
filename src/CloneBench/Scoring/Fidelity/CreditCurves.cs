using System.Numerics;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// What distance and colour cost. Every curve falls all the way, so that each step of a repair earns something.
/// </summary>
internal static class CreditCurves
{
    /// <summary>
    /// What content keeps however far it has moved, and the distance in pixels that sets how fast it falls to that.
    /// </summary>
    private const float FarCredit = 0.35f,
        NearDistance = 10;

    /// <summary>Anti-aliasing and font weight change how light a stroke is but never its hue, so hue counts for more.</summary>
    private const float RednessWeight = 2;

    /// <summary>The colour distance that is half wrong, and that which is wholly wrong.</summary>
    private const float HalfWrong = 50,
        WhollyWrong = 350;

    /// <summary>The share of its credit that content keeps when moved: 0.92 at 3 px, 0.8 at 11 px, 0.55 at 100 px.</summary>
    public static float Closeness(Point shift)
    {
        var distance = MathF.Sqrt((float)shift.X * shift.X + (float)shift.Y * shift.Y);
        return FarCredit + (1 - FarCredit) / MathF.Sqrt(1 + distance / NearDistance);
    }

    /// <summary>
    /// From 0 for the same colour to 1: about 0.1 for a shade that only shows side by side, 0.8 for another hue.
    /// </summary>
    /// <param name="difference">In blue, green and red.</param>
    public static float ColourError(Vector3 difference)
    {
        const float Knee = HalfWrong * WhollyWrong / (WhollyWrong - 2 * HalfWrong);
        var (blue, green, red) = (difference.X, difference.Y, difference.Z);
        var (luma, redness, blueness) = (0.11f * blue + 0.59f * green + 0.3f * red, red - green, blue - (red + green) / 2);
        var distance = MathF.Sqrt(luma * luma + RednessWeight * redness * redness + blueness * blueness);
        return Math.Min(1, (1 + Knee / WhollyWrong) * distance / (distance + Knee));
    }

    /// <summary>0 up to <paramref name="from"/>, 1 from <paramref name="to"/> on, and a straight line between.</summary>
    public static float Ramp(float value, float from, float to) => Math.Clamp((value - from) / (to - from), 0, 1);

    /// <summary>The smaller of two amounts over the larger.</summary>
    public static float Ratio(float first, float second) =>
        first == second ? 1
        : first < second ? first / second
        : second / first;
}

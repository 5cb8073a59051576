using System.Numerics;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>What distance and colour cost. The cost keeps rising, so that every step of a repair raises the score.</summary>
internal static class CreditCurves
{
    /// <summary>The credit that content keeps however far it has moved sideways.</summary>
    private const float LeastCreditAcross = 0.33f;

    /// <summary>
    /// The credit that content keeps however far it has moved up or down. It is more than sideways, because one wrong height
    /// moves everything below it.
    /// </summary>
    private const float LeastCreditDown = 0.5f;

    /// <summary>The credit that the first pixel of a move costs, in any direction.</summary>
    private const float CostOfFirstPixel = 0.033f;

    /// <summary>Anti-aliasing and font weight change how light a stroke is but never its hue, so hue counts for more.</summary>
    private const float RednessWeight = 2;

    /// <summary>The distance between two colours at which the error is a half.</summary>
    private const float HalfWrong = 50;

    /// <summary>The distance between two colours at which the error is 1.</summary>
    private const float WhollyWrong = 350;

    /// <summary>The share of its credit that content keeps when it is moved: about 0.92 at 3 px and 0.8 at 11 px.</summary>
    public static float Closeness(Point shift) =>
        Combine(CreditAfterMove(shift.X, LeastCreditAcross), CreditAfterMove(shift.Y, LeastCreditDown));

    /// <summary>The share of its credit that content keeps when it is drawn in another size: 0.84 at 70% of its own.</summary>
    public static float SizeAgreement(Size expected, Size actual) =>
        MathF.Sqrt(MathF.Sqrt(Ratio(expected.Width, actual.Width) * Ratio(expected.Height, actual.Height)));

    /// <summary>
    /// The credit of content that has several faults, given what each fault alone would leave it. The worst fault costs in
    /// full and the others less. A product would leave almost nothing to a word that is only a little off in every way.
    /// </summary>
    public static float Combine(params ReadOnlySpan<float> credits)
    {
        // A credit of 1 / (1 + cost) has that cost. Costs add up like the sides of a right-angled triangle.
        var squaredCosts = 0f;
        foreach (var credit in credits)
        {
            if (credit <= 0)
                return 0;
            var cost = 1 / credit - 1;
            squaredCosts += cost * cost;
        }

        return 1 / (1 + MathF.Sqrt(squaredCosts));
    }

    /// <summary>
    /// From 0 for the same colour to 1: about 0.1 for a shade that only shows side by side, 0.8 for another hue.
    /// </summary>
    /// <param name="difference">In blue, green and red.</param>
    public static float ColourError(Vector3 difference)
    {
        var (blue, green, red) = (difference.X, difference.Y, difference.Z);
        var brightness = 0.11f * blue + 0.59f * green + 0.3f * red;
        var redness = red - green;
        var blueness = blue - (red + green) / 2;
        var distance = MathF.Sqrt(brightness * brightness + RednessWeight * redness * redness + blueness * blueness);

        // A curve that rises steeply at first, and passes through both HalfWrong and WhollyWrong.
        const float Bend = HalfWrong * WhollyWrong / (WhollyWrong - 2 * HalfWrong);
        return Math.Min(1, (1 + Bend / WhollyWrong) * distance / (distance + Bend));
    }

    /// <summary>0 up to <paramref name="from"/>, 1 from <paramref name="to"/> on, and a straight line between.</summary>
    public static float Ramp(float value, float from, float to) => Math.Clamp((value - from) / (to - from), 0, 1);

    /// <summary>The smaller of two amounts divided by the larger.</summary>
    public static float Ratio(float first, float second)
    {
        if (first == second)
            return 1;
        return first < second ? first / second : second / first;
    }

    private static float CreditAfterMove(int pixels, float leastCredit)
    {
        var atStake = 1 - leastCredit;
        var kept = 1 / MathF.Sqrt(1 + 2 * CostOfFirstPixel * Math.Abs(pixels) / atStake);
        return 1 - atStake * (1 - kept);
    }
}

using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A word of the reference and the word that stands for it in the subject.</summary>
/// <param name="Expected">Its place in the reference.</param>
/// <param name="Actual">Its place in the subject.</param>
/// <param name="Likeness">From 0, for as alike as two words are by chance, to 1.</param>
internal readonly record struct WordMatch(Rect Expected, Rect Actual, float Likeness)
{
    public Point Shift =>
        new(
            (Actual.Left + Actual.Right - Expected.Left - Expected.Right) / 2,
            (Actual.Top + Actual.Bottom - Expected.Top - Expected.Bottom) / 2
        );

    /// <summary>1 for the same size, and less the more either side differs.</summary>
    public float SizeAgreement =>
        MathF.Sqrt(CreditCurves.Ratio(Expected.Width, Actual.Width) * CreditCurves.Ratio(Expected.Height, Actual.Height));
}

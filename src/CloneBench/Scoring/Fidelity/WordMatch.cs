using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A word of the reference and the word that stands for it in the subject.</summary>
/// <param name="Expected">The reference's word.</param>
/// <param name="Actual">The subject's word.</param>
/// <param name="Likeness">From 0, for as alike as two words are by chance, to 1.</param>
internal readonly record struct WordMatch(WordShape Expected, WordShape Actual, float Likeness)
{
    /// <summary>How far another font and size can change a word's height.</summary>
    private const float LeastHeightRatio = 0.5f;

    /// <summary>How far another font can change a word's proportions.</summary>
    private const float LeastShapeRatio = 0.66f;

    /// <summary>From the centre of the expected word to that of the actual one.</summary>
    public Point Shift
    {
        get
        {
            var (from, to) = (Expected.Bounds, Actual.Bounds);
            return new((to.Left + to.Right - from.Left - from.Right) / 2, (to.Top + to.Bottom - from.Top - from.Bottom) / 2);
        }
    }

    public float SizeAgreement => CreditCurves.SizeAgreement(Expected.Bounds.Size, Actual.Bounds.Size);

    /// <summary>Whether neither word has been given to another match.</summary>
    public bool IsAvailable => !Expected.IsPaired && !Actual.IsPaired;

    /// <summary>Whether one word, in two fonts and sizes, could fill these two boxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SizesAllow(Rect first, Rect second) =>
        CreditCurves.Ratio(first.Height, second.Height) > LeastHeightRatio
        && CreditCurves.Ratio(first.Width * second.Height, second.Width * first.Height) > LeastShapeRatio;

    public void MarkPaired()
    {
        Expected.IsPaired = true;
        Actual.IsPaired = true;
    }
}

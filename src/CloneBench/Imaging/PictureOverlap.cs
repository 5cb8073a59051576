using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>Two pictures laid corner to corner.</summary>
internal sealed class PictureOverlap
{
    /// <exception cref="CloneBenchException">Together they cover more than an image may.</exception>
    public PictureOverlap(Picture reference, Picture subject)
    {
        (Reference, Subject) = (reference, subject);
        Shared = new(0, 0, Math.Min(reference.Width, subject.Width), Math.Min(reference.Height, subject.Height));
        Canvas = new(Math.Max(reference.Width, subject.Width), Math.Max(reference.Height, subject.Height));
        Picture.RequireWithinLimits(Canvas.Width, Canvas.Height, "The overlay of both images");
        AreIdentical = IsWhole && HaveSameBytes(reference.Pixels, subject.Pixels);
    }

    public Picture Reference { get; }

    public Picture Subject { get; }

    /// <summary>What both cover.</summary>
    public Rect Shared { get; }

    /// <summary>The smallest size that holds both.</summary>
    public Size Canvas { get; }

    public bool AreIdentical { get; }

    public bool IsWhole => Shared.Size == Canvas;

    public double Share => (double)Shared.Width * Shared.Height / ((double)Canvas.Width * Canvas.Height);

    private static unsafe bool HaveSameBytes(Mat first, Mat second)
    {
        var (a, b, (width, height)) = (new RowPointers<byte>(first), new RowPointers<byte>(second), first.Size());
        for (var y = 0; y < height; y++)
        {
            if (!new ReadOnlySpan<byte>(a[y], 3 * width).SequenceEqual(new ReadOnlySpan<byte>(b[y], 3 * width)))
                return false;
        }

        return true;
    }
}

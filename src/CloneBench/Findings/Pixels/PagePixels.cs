using System.Numerics;
using System.Runtime.InteropServices;
using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>A screenshot at one pixel per CSS pixel, ready to be searched and read pixel by pixel.</summary>
internal sealed class PagePixels : IDisposable
{
    private readonly byte[] _bytes;

    public PagePixels(Picture picture, double scale)
    {
        Size = new Size(Math.Max(1, Math.Round(picture.Width / scale)), Math.Max(1, Math.Round(picture.Height / scale)));
        Colours = picture.Pixels.Resize(Size, interpolation: InterpolationFlags.Area);
        using var grey = Colours.CvtColor(ColorConversionCodes.BGR2GRAY);
        Smooth = Smoothed(grey);
        _bytes = new byte[Size.Width * Size.Height * 3];
        Marshal.Copy(Colours.Data, _bytes, 0, _bytes.Length);
    }

    public Size Size { get; }

    public Box Screen => new(0, 0, Size.Width, Size.Height);

    public Mat Colours { get; }

    /// <summary>Grey and slightly blurred, so that a shift by part of a pixel hardly changes it.</summary>
    public Mat Smooth { get; }

    /// <summary>Red, green and blue from 0 to 255. Beyond the edge it gives the edge.</summary>
    public Vector3 this[int x, int y]
    {
        get
        {
            var at = 3 * (Math.Clamp(y, 0, Size.Height - 1) * Size.Width + Math.Clamp(x, 0, Size.Width - 1));
            return new Vector3(_bytes[at + 2], _bytes[at + 1], _bytes[at]);
        }
    }

    public static Mat Smoothed(Mat grey) => grey.GaussianBlur(new Size(3, 3), 0);

    /// <summary>The largest difference in any channel.</summary>
    public static float Distance(Vector3 one, Vector3 other)
    {
        var apart = Vector3.Abs(one - other);
        return Math.Max(apart.X, Math.Max(apart.Y, apart.Z));
    }

    /// <summary>The colour as the browser gives a computed one.</summary>
    public static string ToCss(Vector3 colour)
    {
        var whole = Vector3.Round(Vector3.Clamp(colour, Vector3.Zero, new Vector3(255)));
        return FormattableString.Invariant($"rgb({(int)whole.X}, {(int)whole.Y}, {(int)whole.Z})");
    }

    public Rect AreaOf(Box box) => BinaryMasks.PixelsOf(box, Size);

    public IEnumerable<Vector3> ColoursIn(Rect area)
    {
        for (var y = area.Top; y < area.Bottom; y++)
        {
            for (var x = area.Left; x < area.Right; x++)
                yield return this[x, y];
        }
    }

    /// <summary>Whether anything with some contrast is drawn in the area.</summary>
    public bool HasDetail(Rect area)
    {
        if (area.Width < 3 || area.Height < 3)
            return false;
        using var crop = new Mat(Smooth, area);
        Cv2.MeanStdDev(crop, out _, out var spread);
        return spread.Val0 >= 2;
    }

    /// <summary>Whether the other screenshot has the very same pixels, this far to the right and down.</summary>
    public bool IsSameAs(PagePixels other, Rect area, Point shift)
    {
        if (area.Width == 0 || area.Height == 0 || !new Rect(default, other.Size).Contains(area + shift))
            return false;
        using Mat here = new(Colours, area),
            there = new(other.Colours, area + shift);
        return Cv2.Norm(here, there, NormTypes.INF) < 3;
    }

    /// <summary>
    /// Looks for a shape in <see cref="Smooth"/>, whatever its colours. Of places that fit about equally, the nearest wins.
    /// </summary>
    /// <param name="shape">A smoothed grey picture.</param>
    /// <param name="expected">Where its top left corner is expected.</param>
    /// <param name="reach">How far from there to look.</param>
    /// <returns>The corner, and a likeness from 0 to 1.</returns>
    public (Point Corner, double Likeness) Find(Mat shape, Point expected, Size reach)
    {
        const double CostPerPixel = 0.0003;
        var window = Rect.Inflate(new Rect(expected, shape.Size()), reach.Width, reach.Height).Intersect(new Rect(default, Size));
        if (window.Width < shape.Width || window.Height < shape.Height)
            return (expected, 0);
        using Mat area = new(Smooth, window),
            fits = new();
        Cv2.MatchTemplate(area, shape, fits, TemplateMatchModes.CCoeffNormed);
        Cv2.MinMaxLoc(fits, out double lowest, out double highest);

        // Light text on dark is the negative of dark text on light.
        var threshold = (float)(Math.Max(highest, -lowest) - 0.05);
        var (columns, best, bestWorth) = (fits.Width, (Corner: expected, Likeness: 0.0), double.MinValue);
        var values = fits.AsSpan<float>();
        for (var index = 0; index < values.Length; index++)
        {
            if (values[index] < threshold && -values[index] < threshold)
                continue;
            var corner = new Point(window.X + index % columns, window.Y + index / columns);
            var worth = Math.Abs(values[index]) - CostPerPixel * corner.DistanceTo(expected);
            if (worth > bestWorth)
                (best, bestWorth) = ((corner, Math.Abs(values[index])), worth);
        }

        return best;
    }

    /// <summary>As <see cref="Find(Mat, Point, Size)"/>, for an area of another screenshot. Gives how far it has moved.</summary>
    public (Point Shift, double Likeness) Find(PagePixels source, Rect area, Point expectedShift, Size reach)
    {
        using var shape = new Mat(source.Smooth, area);
        var (corner, likeness) = Find(shape, area.Location + expectedShift, reach);
        return (corner - area.Location, likeness);
    }

    public void Dispose()
    {
        Colours.Dispose();
        Smooth.Dispose();
    }
}

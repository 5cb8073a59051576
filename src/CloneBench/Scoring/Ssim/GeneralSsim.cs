using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Ssim;

/// <summary>
/// SSIM with any <see cref="SsimOptions"/>, on OpenCV's filters. <see cref="SsimKernel"/> is the fast way to the default.
/// </summary>
internal sealed class GeneralSsim : IDisposable
{
    private const double GaussianSpread = 1.5;

    private const BorderTypes Mirrored = BorderTypes.Reflect | BorderTypes.Isolated;

    public GeneralSsim(Picture reference, Picture subject, SsimOptions options)
    {
        var overlap = new PictureOverlap(reference, subject);
        using Mat x = Prepare(reference, overlap.Shared, options),
            y = Prepare(subject, overlap.Shared, options);
        var (size, side) = (x.Size(), options.WindowSize);
        var (before, after) = (side / 2, (side - 1) / 2);
        using Mat wideX = x.CopyMakeBorder(before, after, before, after, Mirrored),
            wideY = y.CopyMakeBorder(before, after, before, after, Mirrored);

        Map = new Mat(size, MatType.CV_32FC1);
        foreach (var band in ImageStrips.Of(size, leastHeight: 4 * side))
        {
            using Mat bandX = wideX.RowRange(band.Top, band.Bottom + side - 1),
                bandY = wideY.RowRange(band.Top, band.Bottom + side - 1);
            using Mat local = Local(bandX, bandY, options),
                whole = new(local, new Rect(new Point(before, before), band.Size));
            using var rows = new Mat(Map, band);
            whole.ConvertTo(rows, MatType.CV_32F);
        }

        OpenCvSharp.Range Inside(int length) => length < side ? new(0, length) : new(before, length - after);
        using var inside = new Mat(Map, Inside(size.Height), Inside(size.Width));
        Mean = inside.Mean().Val0 * overlap.Share;
    }

    /// <summary>
    /// The mean over the windows that lie wholly inside the images, or over all along a side too short for one.
    /// When sizes differ, pixels that only one image has count as 0.
    /// </summary>
    public double Mean { get; }

    /// <summary>
    /// Local SSIM, as floats, at each pixel that both images have after downsampling. Their edges are mirrored.
    /// </summary>
    public Mat Map { get; }

    /// <summary>White where the images agree, down to black where local SSIM is 0 or less.</summary>
    public void SaveMap(string path)
    {
        using var grey = new Mat();
        Map.ConvertTo(grey, MatType.CV_8U, 255);
        using var picture = new Picture(grey.CvtColor(ColorConversionCodes.GRAY2BGR));
        picture.Save(path);
    }

    public void Dispose() => Map.Dispose();

    private static Mat Prepare(Picture picture, Rect area, SsimOptions options)
    {
        using var colours = new Mat(picture.Pixels, area);
        var grey = options.Window == SsimWindow.Gaussian ? GreyOfSsimJs(colours) : BinaryMasks.Grey(colours);
        var factor = Math.Round(
            (double?)Math.Min(area.Width, area.Height) / options.Downsample ?? 1,
            MidpointRounding.AwayFromZero
        );
        if (factor <= 1)
            return grey;
        using (grey)
            return Shrink(grey, (int)factor);
    }

    private static unsafe Mat GreyOfSsimJs(Mat colours)
    {
        var size = colours.Size();
        var grey = new Mat(size, MatType.CV_8UC1);
        var (from, to) = (new RowPointers<Vec3b>(colours), new RowPointers<byte>(grey));
        for (var y = 0; y < size.Height; y++)
        {
            for (var x = 0; x < size.Width; x++)
            {
                var (blue, green, red) = from[y][x];
                to[y][x] = (byte)((29 * blue + 150 * green + 77 * red + 128) / 256);
            }
        }

        return grey;
    }

    /// <summary>The mean of the square around every <paramref name="factor"/>-th pixel, starting with the first.</summary>
    private static Mat Shrink(Mat grey, int factor)
    {
        var size = new Size((grey.Width + factor - 1) / factor, (grey.Height + factor - 1) / factor);
        using var wide = grey.CopyMakeBorder(factor / 2, factor, factor / 2, factor, Mirrored);
        using Mat squares = new(wide, new Rect(0, 0, size.Width * factor, size.Height * factor)),
            levels = new();
        squares.ConvertTo(levels, MatType.CV_32F);
        return levels.Resize(size, interpolation: InterpolationFlags.Area);
    }

    /// <summary>One side of the window. OpenCV's own Gaussian kernel is off in the middle when its size is even.</summary>
    private static double[] Weights(SsimOptions options)
    {
        var spread = options.Window == SsimWindow.Gaussian ? GaussianSpread : double.PositiveInfinity;
        var weights = Enumerable
            .Range(0, options.WindowSize)
            .Select(i => Math.Exp(-Math.Pow((i - (options.WindowSize - 1) / 2.0) / spread, 2) / 2));
        var total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    private static Mat Local(Mat first, Mat second, SsimOptions options)
    {
        var (side, range) = (options.WindowSize, Math.Pow(2, options.BitDepth) - 1);
        var (c1, c2) = (Math.Pow(options.K1 * range, 2), Math.Pow(options.K2 * range, 2));
        var correction = options.Window == SsimWindow.Uniform ? side * side / (side * side - 1.0) : 1;

        using var planes = new ResourcesTracker();
        var weights = planes.T(Mat.FromArray(Weights(options)));
        Mat Made(Action<Mat> fill)
        {
            var plane = planes.NewMat();
            fill(plane);
            return plane;
        }

        Mat Average(Mat values) => Made(mean => Cv2.SepFilter2D(values, mean, MatType.CV_64F, weights, weights));
        Mat Times(Mat a, Mat b) => Made(product => Cv2.Multiply(a, b, product));
        Mat Sum(double ofA, Mat a, double ofB, Mat b, double constant = 0) =>
            Made(sum => Cv2.AddWeighted(a, ofA, b, ofB, constant, sum));

        Mat x = Made(plane => first.ConvertTo(plane, MatType.CV_64F)),
            y = Made(plane => second.ConvertTo(plane, MatType.CV_64F));
        Mat meanX = Average(x),
            meanY = Average(y);
        Mat means = Times(meanX, meanY),
            squaredMeans = Sum(1, Times(meanX, meanX), 1, Times(meanY, meanY));
        Mat products = Average(Times(x, y)),
            squares = Average(Sum(1, Times(x, x), 1, Times(y, y)));
        var numerator = Times(Sum(1, means, 1, means, c1), Sum(2 * correction, products, -2 * correction, means, c2));
        var denominator = Times(
            Sum(1, squaredMeans, 0, squaredMeans, c1),
            Sum(correction, squares, -correction, squaredMeans, c2)
        );

        var local = new Mat();
        Cv2.Divide(numerator, denominator, local);
        return local;
    }
}

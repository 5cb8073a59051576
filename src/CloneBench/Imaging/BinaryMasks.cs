using System.Runtime.CompilerServices;
using CloneBench.Common;
using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>8-bit images that are 255 where something holds and 0 elsewhere.</summary>
internal static class BinaryMasks
{
    public static Mat Empty(Size size) => PooledMat.Filled(size, MatType.CV_8UC1, 0);

    public static Mat Grey(Mat colours)
    {
        var grey = PooledMat.Take(colours.Size(), MatType.CV_8UC1);
        Cv2.CvtColor(colours, grey, ColorConversionCodes.BGR2GRAY);
        return grey;
    }

    /// <summary>Every pixel of the image that the box touches.</summary>
    public static Rect PixelsOf(Box box, Size size)
    {
        var inside = box.Intersect(new Box(0, 0, size.Width, size.Height));
        return inside.Area > 0
            ? Rect.FromLTRB((int)inside.X, (int)inside.Y, (int)Math.Ceiling(inside.Right), (int)Math.Ceiling(inside.Bottom))
            : default;
    }

    public static void Fill(Mat image, IEnumerable<Box> boxes, byte value)
    {
        foreach (var box in boxes)
            Cv2.Rectangle(image, PixelsOf(box, image.Size()), Scalar.All(value), thickness: -1);
    }

    /// <summary>Where any channel of two colour images differs by <paramref name="least"/> or more.</summary>
    public static Mat Differing(Mat first, Mat second, int least)
    {
        using var difference = PooledMat.Take(first.Size(), first.Type());
        Cv2.Absdiff(first, second, difference);
        return Above(difference, least - 1);
    }

    /// <summary>
    /// Where any channel is above <paramref name="level"/>. To save a copy, it overwrites <paramref name="difference"/>.
    /// </summary>
    public static Mat Above(Mat difference, int level)
    {
        Cv2.Threshold(difference, difference, level, 255, ThresholdTypes.Binary);
        var mask = Grey(difference);
        Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Binary);
        return mask;
    }

    public static void Grow(Mat mask, Mat grown, int radius)
    {
        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(2 * radius + 1, 2 * radius + 1));
        Cv2.Dilate(mask, grown, square);
    }

    /// <summary>Groups marked pixels that lie within <paramref name="gap"/> of each other, largest group first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe IReadOnlyList<Box> Regions(Mat mask, int gap)
    {
        using Mat joined = PooledMat.Take(mask.Size(), MatType.CV_8UC1),
            labels = PooledMat.Take(mask.Size(), MatType.CV_32SC1);
        Grow(mask, joined, gap / 2);
        var groups = new (int Pixels, int Left, int Top, int Right, int Bottom)[Cv2.ConnectedComponents(joined, labels)];
        Array.Fill(groups, (0, int.MaxValue, int.MaxValue, 0, 0));

        var (marks, names, width, height) = (new RowPointers<byte>(mask), new RowPointers<int>(labels), mask.Width, mask.Height);
        for (var y = 0; y < height; y++)
        {
            var row = new ReadOnlySpan<byte>(marks[y], width);
            for (int x = Math.Max(0, row.IndexOfAnyExcept((byte)0)), last = row.LastIndexOfAnyExcept((byte)0); x <= last; x++)
            {
                if (row[x] == 0)
                    continue;
                ref var group = ref groups[names[y][x]];
                group = (group.Pixels + 1, Math.Min(group.Left, x), Math.Min(group.Top, y), Math.Max(group.Right, x + 1), y + 1);
            }
        }

        return
        [
            .. groups
                .Where(group => group.Pixels > 0)
                .OrderByDescending(group => group.Pixels)
                .ThenBy(group => group.Top)
                .ThenBy(group => group.Left)
                .Select(group => new Box(group.Left, group.Top, group.Right - group.Left, group.Bottom - group.Top)),
        ];
    }
}

using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>
/// Finds the groups of touching pixels in an 8-bit image. It works on runs and never labels a pixel, which on a
/// mostly empty page is several times faster than OpenCV's connected components.
/// </summary>
internal static class ConnectedShapes
{
    /// <summary>The box around each group of pixels that are <paramref name="least"/> or more, by its first row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe List<Rect> In(Mat image, byte least)
    {
        var (rows, width, height) = (new RowPointers<byte>(image), image.Width, image.Height);
        List<Rect> boxes = [];
        List<int> mergedInto = [];
        List<Run> above = [],
            here = [];
        for (var y = 0; y < height; y++)
        {
            FindRuns(new ReadOnlySpan<byte>(rows[y], width), least, here);
            for (int i = 0, first = 0; i < here.Count; i++)
            {
                var (run, shape) = (here[i], -1);
                var box = Rect.FromLTRB(run.Left, y, run.Right, y + 1);
                while (first < above.Count && above[first].Right < run.Left)
                    first++;
                for (var j = first; j < above.Count && above[j].Left <= run.Right; j++)
                {
                    var other = Root(mergedInto, above[j].Shape);
                    shape = shape < 0 ? other : shape;
                    box = box.Union(boxes[other]);
                    shape = mergedInto[Math.Max(shape, other)] = Math.Min(shape, other);
                }

                if (shape < 0)
                {
                    mergedInto.Add(shape = boxes.Count);
                    boxes.Add(box);
                }

                (boxes[shape], here[i]) = (box, run with { Shape = shape });
            }

            (above, here) = (here, above);
        }

        return [.. boxes.Where((_, shape) => mergedInto[shape] == shape)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindRuns(ReadOnlySpan<byte> row, byte least, List<Run> runs)
    {
        runs.Clear();
        for (var x = 0; row[x..].IndexOfAnyInRange(least, byte.MaxValue) is var gap and >= 0; )
        {
            var left = x += gap;
            while (x < row.Length && row[x] >= least)
                x++;
            runs.Add(new Run(left, x, Shape: -1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Root(List<int> mergedInto, int shape)
    {
        while (mergedInto[shape] != shape)
            shape = mergedInto[shape] = mergedInto[mergedInto[shape]];
        return shape;
    }

    private readonly record struct Run(int Left, int Right, int Shape);
}

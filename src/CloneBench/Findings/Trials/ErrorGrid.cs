using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings.Trials;

/// <summary>A grid over the reference, to say cheaply where a picture differs from it and where a fix acts.</summary>
internal sealed class ErrorGrid(Box screen)
{
    /// <summary>In CSS pixels.</summary>
    private const int CellSize = 8;

    private readonly int _columns = (int)Math.Ceiling(screen.Width / CellSize);
    private readonly int _rows = (int)Math.Ceiling(screen.Height / CellSize);

    public IEnumerable<int> AllCells => Enumerable.Range(0, _columns * _rows);

    /// <summary>The cells that the boxes touch.</summary>
    public HashSet<int> CellsIn(IEnumerable<Box> boxes)
    {
        HashSet<int> cells = [];
        foreach (var box in boxes.Select(screen.Intersect).Where(box => box.Area > 0).Distinct())
        {
            for (var row = (int)(box.Y / CellSize); row * CellSize < box.Bottom; row++)
            {
                for (var column = (int)(box.X / CellSize); column * CellSize < box.Right; column++)
                    cells.Add(row * _columns + column);
            }
        }

        return cells;
    }

    public Box BoxOf(int cell) => new(cell % _columns * CellSize, cell / _columns * CellSize, CellSize, CellSize);

    /// <summary>For each cell, the mean difference between a picture and the reference, from 0 to 255.</summary>
    public float[] Errors(ScreenshotPair screens, Picture picture)
    {
        var reference = screens.Reference;
        var shared = new Rect(0, 0, Math.Min(reference.Width, picture.Width), Math.Min(reference.Height, picture.Height));
        var wholeCells = new Size(
            Math.Ceiling(_columns * CellSize * screens.Scale),
            Math.Ceiling(_rows * CellSize * screens.Scale)
        );
        using Mat expected = new(reference.Pixels, shared),
            actual = new(picture.Pixels, shared),
            difference = new();
        using var errors = new Mat(wholeCells, MatType.CV_32FC1, Scalar.All(0));
        // What the picture is too small to show is all wrong.
        Cv2.Rectangle(errors, new Rect(0, 0, reference.Width, reference.Height), Scalar.All(64), thickness: -1);
        Cv2.Absdiff(expected, actual, difference);
        using Mat grey = BinaryMasks.Grey(difference),
            compared = new(errors, shared);
        grey.ConvertTo(compared, MatType.CV_32FC1);
        BinaryMasks.Fill(errors, screens.Ignored.Select(box => box.Scale(screens.Scale)), 0);
        using var means = errors.Resize(new Size(_columns, _rows), interpolation: InterpolationFlags.Area);
        return means.AsSpan<float>().ToArray();
    }
}

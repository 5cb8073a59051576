using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Findings;

/// <summary>The lost score on a grid, to be shared out among the findings that show in each cell.</summary>
internal sealed class LossMap
{
    private const int CellSize = 16;

    /// <summary>What a wholly different screen adds, so that differences too slight for the score still have an order.</summary>
    private const double Floor = 0.01;

    private readonly int _columns;
    private readonly Box _whole;
    private readonly double[] _loss;

    public LossMap(ImageComparison comparison, ScreenshotPair screens)
    {
        using var differing = screens.Differing();
        _whole = screens.Screen.Union(screens.CloneScreen);
        _columns = (int)Math.Ceiling(_whole.Width / CellSize);
        _loss = new double[_columns * (int)Math.Ceiling(_whole.Height / CellSize)];
        var (size, total) = (differing.Size(), (double)differing.Total());
        for (var cell = 0; cell < _loss.Length; cell++)
        {
            var box = new Box(cell % _columns * CellSize, cell / _columns * CellSize, CellSize, CellSize).Scale(screens.Scale);
            using var part = new Mat(differing, BinaryMasks.PixelsOf(box, size));
            if (Cv2.CountNonZero(part) is var count and > 0)
                _loss[cell] = comparison.LossIn(box) + Floor * count / total;
        }
    }

    /// <summary>The cells that the boxes touch and in which pixels differ.</summary>
    public HashSet<int> CellsIn(IEnumerable<Box> boxes)
    {
        HashSet<int> cells = [];
        foreach (var box in boxes.Select(_whole.Intersect).Where(box => box.Area > 0))
        {
            for (var row = (int)(box.Y / CellSize); row * CellSize < box.Bottom - 0.01; row++)
            {
                for (var column = (int)(box.X / CellSize); column * CellSize < box.Right - 0.01; column++)
                {
                    if (_loss[row * _columns + column] > 0)
                        cells.Add(row * _columns + column);
                }
            }
        }

        return cells;
    }

    /// <summary>Each claim's part of the loss.</summary>
    public List<double> Share(IReadOnlyList<(HashSet<int> Cells, double Weight)> claims)
    {
        var claimed = new double[_loss.Length];
        foreach (var (cells, weight) in claims)
        {
            foreach (var cell in cells)
                claimed[cell] += weight;
        }

        return [.. claims.Select(claim => claim.Cells.Sum(cell => _loss[cell] * claim.Weight / claimed[cell]))];
    }
}

using CloneBench.Common;

namespace CloneBench.Findings.Matching;

/// <summary>The lost score on a grid, to be shared out among the findings that show in each cell.</summary>
internal sealed class LossMap
{
    private const int CellSize = 16;

    /// <summary>
    /// What a wholly different screen adds: too little to print, but differences too slight for the score get an order.
    /// </summary>
    private const double Floor = 0.0004;

    private readonly int _columns;
    private readonly Box _whole;
    private readonly double[] _loss;

    /// <param name="screens">The two screenshots.</param>
    /// <param name="lossIn">The loss in a cell, given its box in CSS pixels and the share of its pixels that differ.</param>
    private LossMap(ScreenshotPair screens, Func<Box, double, double> lossIn)
    {
        using var differing = screens.Differing();
        _whole = screens.Screen.Union(screens.CloneScreen);
        _columns = (int)Math.Ceiling(_whole.Width / CellSize);
        _loss = new double[_columns * (int)Math.Ceiling(_whole.Height / CellSize)];
        var counts = new int[_loss.Length];
        var (width, side) = (differing.Width, CellSize * screens.Scale);
        var marks = differing.AsSpan<byte>();
        for (var (y, height) = (0, differing.Height); y < height; y++)
        {
            var row = marks.Slice(y * width, width);
            for (int x = Math.Max(0, row.IndexOfAnyExcept((byte)0)), last = row.LastIndexOfAnyExcept((byte)0); x <= last; x++)
                counts[(int)(y / side) * _columns + (int)(x / side)] += row[x] > 0 ? 1 : 0;
        }

        foreach (var (cell, count) in counts.Index().Where(entry => entry.Item > 0))
        {
            var box = new Box(cell % _columns * CellSize, cell / _columns * CellSize, CellSize, CellSize);
            _loss[cell] = lossIn(box, count / (side * side));
        }
    }

    /// <summary>A guess that needs no scoring. A cell with a few letters counts as much as one that is all wrong.</summary>
    public static LossMap Estimated(ScreenshotPair screens) => new(screens, (_, share) => Math.Min(share, 0.25));

    /// <param name="screens">The two screenshots.</param>
    /// <param name="lossIn">The score that is lost in a box of CSS pixels.</param>
    /// <param name="shareLeftIn">The share of that loss that is still to be explained.</param>
    public static LossMap Scored(ScreenshotPair screens, Func<Box, double> lossIn, Func<Box, double> shareLeftIn) =>
        new(screens, (box, share) => shareLeftIn(box) * (lossIn(box) + Floor * share * box.Area / screens.Screen.Area));

    /// <summary>
    /// Shares the loss out, and gives the items with their shares, the largest first. An item is left out if no pixel
    /// differs in its areas.
    /// </summary>
    public List<(T Item, double Loss)> Rank<T>(IEnumerable<T> items, Func<T, (IEnumerable<Box> Areas, double Weight)> claimOf)
    {
        var claims = (
            from item in items
            let claim = claimOf(item)
            let cells = CellsIn(claim.Areas)
            where cells.Count > 0
            select (Item: item, Cells: cells, claim.Weight)
        ).ToList();
        var claimed = new double[_loss.Length];
        foreach (var (_, cells, weight) in claims)
        {
            foreach (var cell in cells)
                claimed[cell] += weight;
        }

        var shares = claims.Select(claim =>
            (claim.Item, Loss: claim.Cells.Sum(cell => _loss[cell] * claim.Weight / claimed[cell]))
        );
        return [.. shares.OrderByDescending(share => share.Loss)];
    }

    /// <summary>The cells that the boxes touch and in which pixels differ.</summary>
    private HashSet<int> CellsIn(IEnumerable<Box> boxes)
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
}

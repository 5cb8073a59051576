using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A picture made ready for scoring: in CSS pixels, and extended to the tiles that both images are laid on.</summary>
internal sealed unsafe class TiledImage : IDisposable
{
    private readonly Lazy<EdgeMap> ink;
    private readonly Mat? scaled;
    private readonly RowPointers<Vec3b> rows;

    public TiledImage(Mat pixels, TileGrid grid, double deviceScale, IReadOnlyList<Rect> ignored)
    {
        Grid = grid;
        Ignored = ignored;
        var size = SizeOf(pixels.Size(), deviceScale);
        scaled = size == pixels.Size() ? null : PooledMat.Take(size, MatType.CV_8UC3);
        if (scaled is not null)
            Cv2.Resize(pixels, scaled, size, interpolation: InterpolationFlags.Area);
        Area = new Rect(default, size).Intersect(new Rect(default, grid.Size));
        Colours = new Mat(scaled ?? pixels, Area);
        if (Area.Size != grid.Size)
        {
            using var own = Colours;
            var (below, beside) = (grid.Size.Height - Area.Height, grid.Size.Width - Area.Width);
            Colours = PooledMat.Take(grid.Size, MatType.CV_8UC3);
            Cv2.CopyMakeBorder(own, Colours, 0, below, 0, beside, BorderTypes.Replicate | BorderTypes.Isolated);
        }

        rows = new(Colours);
        ink = new(() => new EdgeMap(Colours, grid, Blank));
    }

    public TileGrid Grid { get; }

    /// <summary>The part of the grid that the picture covers.</summary>
    public Rect Area { get; }

    /// <summary>The dynamic regions, which are the same for every sheet of a comparison.</summary>
    public IReadOnlyList<Rect> Ignored { get; }

    /// <summary>BGR pixels for the whole grid, with the picture's last row and column repeated to fill it.</summary>
    public Mat Colours { get; }

    public EdgeMap Ink => ink.Value;

    /// <summary>Where there is nothing to score. An edge is held by the pixel before it, hence the extra pixel.</summary>
    public IEnumerable<Rect> Blank =>
        [
            .. Ignored.Select(area => Rect.FromLTRB(area.Left - 1, area.Top - 1, area.Right, area.Bottom)),
            Rect.FromLTRB(Area.Right, 0, Grid.Size.Width, Grid.Size.Height),
            Rect.FromLTRB(0, Area.Bottom, Grid.Size.Width, Grid.Size.Height),
        ];

    /// <summary>An image's size in CSS pixels.</summary>
    public static Size SizeOf(Size pixels, double deviceScale) =>
        new(Math.Max(1, Math.Round(pixels.Width / deviceScale)), Math.Max(1, Math.Round(pixels.Height / deviceScale)));

    public byte* At(int x, int y) => (byte*)(rows[y] + x);

    /// <summary>
    /// The smallest box around the pixels of a tile that differ from another sheet's, or the whole tile if none do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Rect DifferenceFrom(TiledImage other, int tile)
    {
        var corner = Grid.Corner(tile);
        var (bytes, lines) = (0UL, 0U);
        for (var y = 0; y < TileGrid.Side; y++)
        {
            byte* own = At(corner.X, corner.Y + y),
                theirs = other.At(corner.X, corner.Y + y);
            var row = 0UL;
            for (var i = 0; i < 3 * TileGrid.Side; i += Vector128<byte>.Count)
                row |=
                    (ulong)(~Vector128.Equals(Vector128.Load(own + i), Vector128.Load(theirs + i))).ExtractMostSignificantBits()
                    << i;
            (bytes, lines) = (bytes | row, lines | (row == 0 ? 0 : 1U << y));
        }

        if (lines == 0)
            return Grid.Bounds(tile);
        var (left, right) = (BitOperations.TrailingZeroCount(bytes) / 3, BitOperations.Log2(bytes) / 3 + 1);
        return Rect.FromLTRB(left, BitOperations.TrailingZeroCount(lines), right, BitOperations.Log2(lines) + 1) + corner;
    }

    public void Dispose()
    {
        if (ink.IsValueCreated)
            ink.Value.Dispose();
        Colours.Dispose();
        scaled?.Dispose();
    }
}

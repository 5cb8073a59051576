using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>How much of each pixel of the subject already stands for some part of the reference.</summary>
internal sealed unsafe class MatchedPixelMap : IDisposable
{
    /// <summary>A whole pixel, chosen so that it times a pixel's ink fits 16 bits.</summary>
    private const ushort Whole = 256;

    private readonly EdgeMap reference,
        subject;
    private readonly Mat claimed;
    private readonly RowPointers<ushort> rows;

    public MatchedPixelMap(EdgeMap reference, EdgeMap subject)
    {
        (this.reference, this.subject) = (reference, subject);
        var size = subject.Grid.Size;
        claimed = PooledMat.Filled(
            new Size(size.Width + 2 * EdgeMap.Margin, size.Height + 2 * EdgeMap.Margin),
            MatType.CV_16UC1,
            0
        );
        rows = new(claimed);
    }

    /// <summary>Takes up to <paramref name="share"/> of each pixel under a tile's ink, and returns the share it got.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Claim(int tile, Point shift, float share)
    {
        var (corner, wanted, got) = (
            reference.Grid.Corner(tile),
            Vector256.Create((ushort)(share * Whole)),
            Vector256<uint>.Zero
        );
        for (var y = corner.Y; y < corner.Y + TileGrid.Side; y++)
        {
            var ink = InkOfRow(reference, corner.X, y);
            var row = At(corner.X + shift.X, y + shift.Y);
            var taken = Vector256.Min(wanted, Vector256.Create(Whole) - Vector256.Load(row));
            (Vector256.Load(row) + taken).Store(row);
            got += Widened(ink * taken);
        }

        return Vector256.Sum(got) / (float)(Whole * reference.Amount[tile]);
    }

    /// <summary>The claimed share of the ink in a tile of the subject.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float ShareClaimed(int tile)
    {
        if (subject.Amount[tile] == 0)
            return 0;
        var (corner, sums) = (subject.Grid.Corner(tile), Vector256<uint>.Zero);
        for (var y = corner.Y; y < corner.Y + TileGrid.Side; y++)
            sums += Widened(InkOfRow(subject, corner.X, y) * Vector256.Load(At(corner.X, y)));
        return Vector256.Sum(sums) / (float)(Whole * subject.Amount[tile]);
    }

    public void Dispose() => claimed.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> InkOfRow(EdgeMap ink, int x, int y)
    {
        var pairs = Vector256.Load((ushort*)ink.At(x, y));
        return (pairs & Vector256.Create((ushort)0xFF)) + (pairs >> 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Widened(Vector256<ushort> values) =>
        Vector256.WidenLower(values) + Vector256.WidenUpper(values);

    private ushort* At(int x, int y) => rows[y + EdgeMap.Margin] + x + EdgeMap.Margin;
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// One tile's ink, ready to be correlated with many places. The sums are whole numbers, the same on any processor.
/// </summary>
internal readonly unsafe struct TilePattern
{
    private const int Values = 2 * TileGrid.Area;

    /// <summary>The rows whose products add up within 16 bits.</summary>
    private const int RowsAtOnce = TileGrid.Side / 2;

    private readonly byte* origin;
    private readonly long sum,
        spread;

    public TilePattern(EdgeMap ink, int tile)
    {
        (Tile, Corner) = (tile, ink.Grid.Corner(tile));
        origin = ink.At(Corner.X, Corner.Y);
        (sum, var squares, _) = Sums(origin, ink.Stride);
        spread = Values * squares - sum * sum;
    }

    public int Tile { get; }

    public Point Corner { get; }

    /// <summary>1 where other ink of the same grid has the same shapes, however strong they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Correlate(EdgeMap other, Point corner)
    {
        var (otherSum, squares, products) = Sums(other.At(corner.X, corner.Y), other.Stride);
        if (otherSum == 0)
            return 0;
        var otherSpread = Values * squares - otherSum * otherSum;

        // Correlation is undefined for an even texture, which is all ink and no shape.
        if (spread == 0 || otherSpread == 0)
            return spread == otherSpread ? 1 : 0;
        return (Values * products - sum * otherSum) / MathF.Sqrt((float)spread * otherSpread);
    }

    /// <summary>For each pixel, across times across plus down times down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Dot(Vector256<ushort> a, Vector256<ushort> b) =>
        Avx2.IsSupported
            ? Avx2.MultiplyAddAdjacent(a.AsByte(), b.AsSByte()).AsUInt16()
            : (a & Vector256.Create((ushort)0xFF)) * (b & Vector256.Create((ushort)0xFF)) + (a >> 8) * (b >> 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Widened(Vector256<ushort> values) =>
        (values.AsUInt32() & Vector256.Create(0xFFFFu)) + (values.AsUInt32() >> 16);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Sum, long Squares, long Products) Sums(byte* other, long stride)
    {
        Vector256<ushort> ones = Vector256.Create((ushort)0x0101),
            sums = default;
        Vector256<uint> allSquares = default,
            allProducts = default;
        for (var offset = 0L; offset < TileGrid.Side * stride; )
        {
            Vector256<ushort> squares = default,
                products = default;
            for (var y = 0; y < RowsAtOnce; y++, offset += stride)
            {
                var row = Vector256.Load((ushort*)(other + offset));
                sums += Dot(row, ones);
                squares += Dot(row, row);
                products += Dot(row, Vector256.Load((ushort*)(origin + offset)));
            }

            allSquares += Widened(squares);
            allProducts += Widened(products);
        }

        return (Vector256.Sum(sums), Vector256.Sum(allSquares), Vector256.Sum(allProducts));
    }
}

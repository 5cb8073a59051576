using System.Numerics;
using System.Runtime.CompilerServices;

namespace CloneBench.Scoring.Ssim;

/// <summary>1 - local SSIM for each pixel of the current row. A block whose windows have not changed keeps its values.</summary>
/// <param name="losses">For each pixel, in fixed point.</param>
/// <param name="blockSums">The sum of each block's losses.</param>
/// <param name="map">For each pixel, as a byte.</param>
/// <param name="width">The pixels in a row. The last block may reach past it.</param>
internal unsafe struct RowLosses(int* losses, int* blockSums, byte* map, int width)
{
    private long _sumOfBlocks;

    private static int BlockWidth => Vector<byte>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(in ColumnSums columns, bool isFirstRow)
    {
        for (int start = 0, block = 0; start < width; start += BlockWidth, block++)
        {
            if (!isFirstRow && !columns.ChangedAround(start))
                continue;
            var sum = columns.DifferAround(start) ? Compute(columns, start) : Clear(start);
            _sumOfBlocks += sum - blockSums[block];
            blockSums[block] = sum;
        }
    }

    public readonly void CopyMapTo(byte* row) => Buffer.MemoryCopy(map, row, width, width);

    /// <summary>The row's total without <paramref name="border"/> pixels at each end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly long SumInside(int border)
    {
        var sum = _sumOfBlocks;
        for (var i = 0; i < border; i++)
            sum -= losses[i];
        var endOfLastBlock = (width + BlockWidth - 1) / BlockWidth * BlockWidth;
        for (var i = width - border; i < endOfLastBlock; i++)
            sum -= losses[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> ToByteRange(int* values)
    {
        var loss = Vector.Min(Vector.Load(values), new Vector<int>(1 << ColumnSums.FractionBits));
        return Vector.AsVectorUInt32(((loss << 8) - loss) >> ColumnSums.FractionBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int Compute(in ColumnSums columns, int start)
    {
        var (sum, lanes) = (Vector<int>.Zero, Vector<int>.Count);
        for (var i = start; i < start + BlockWidth; i += lanes)
        {
            var loss = columns.LossesAt(i);
            loss.Store(losses + i);
            sum += loss;
        }

        var block = losses + start;
        var low = Vector.Narrow(ToByteRange(block), ToByteRange(block + lanes));
        var high = Vector.Narrow(ToByteRange(block + 2 * lanes), ToByteRange(block + 3 * lanes));
        Vector.Narrow(low, high).Store(map + start);
        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Clear(int start)
    {
        for (var i = start; i < start + BlockWidth; i += Vector<int>.Count)
            Vector<int>.Zero.Store(losses + i);
        Vector<byte>.Zero.Store(map + start);
        return 0;
    }
}

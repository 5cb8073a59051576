using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>
/// An image whose memory goes to the next of its size and type when it is disposed, so no view of it may be used after that.
/// The C library hands large blocks back to the system, and faulting in new ones can take longer than comparing them.
/// </summary>
internal sealed class PooledMat : Mat
{
    /// <summary>What two comparisons use, or one of a page that is ten screens high.</summary>
    private const int MostSpares = 64,
        MostBytes = 256 << 20;

    /// <summary>The C library reuses blocks smaller than this by itself.</summary>
    private const int LeastPixels = 16 << 10;

    /// <summary>A host that has stopped comparing gets its memory back after this long.</summary>
    private static readonly TimeSpan KeptFor = TimeSpan.FromSeconds(5);

    private static readonly List<Block> Spares = [];
    private static readonly Timer Sweeper = new(_ => KeepNewest(0));

    private readonly Block block;

    private PooledMat(Block block)
        : base(block.Memory, new Rect(default, block.Size)) => this.block = block;

    /// <summary>An image that holds whatever its memory last did.</summary>
    public static Mat Take(Size size, MatType type)
    {
        if (size.Width * size.Height < LeastPixels)
            return new Mat(size, type);
        lock (Spares)
        {
            var index = Spares.FindLastIndex(spare => spare.Size == size && spare.Type == type);
            if (index < 0)
                return new PooledMat(new Block(new Mat(size, type), size, type));
            var block = Spares[index];
            Spares.RemoveAt(index);
            return new PooledMat(block);
        }
    }

    public static unsafe Mat Filled(Size size, MatType type, byte value)
    {
        var image = Take(size, type);
        new Span<byte>(image.DataPointer, (int)(size.Height * image.Step())).Fill(value);
        return image;
    }

    protected override void DisposeManaged()
    {
        base.DisposeManaged();
        lock (Spares)
            Spares.Add(block);
        KeepNewest(MostSpares);
        Sweeper.Change(KeptFor, Timeout.InfiniteTimeSpan);
    }

    private static void KeepNewest(int count)
    {
        lock (Spares)
        {
            for (; Spares.Count > count || Spares.Sum(spare => spare.Bytes) > MostBytes; Spares.RemoveAt(0))
                Spares[0].Memory.Dispose();
        }
    }

    private sealed record Block(Mat Memory, Size Size, MatType Type)
    {
        public long Bytes { get; } = Size.Height * Memory.Step();
    }
}

using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>
/// Reads and writes the kind of PNG that browsers make: 8-bit RGB, not interlaced. OpenCV's libpng and zlib are built
/// without vector code and take several times as long, which is more than comparing the images does.
/// </summary>
internal static unsafe class FastPng
{
    /// <summary>The rows that go through zlib in one call hold about this many bytes.</summary>
    private const int BandBytes = 64 << 10;

    /// <summary>The end of the header: bit depth, colour type, compression, filtering and interlacing.</summary>
    public static ReadOnlySpan<byte> Kind => [8, 2, 0, 0, 0];

    /// <summary>BGR pixels from the joined contents of a file's IDAT chunks.</summary>
    /// <exception cref="IOException">The data ends early, or zlib refuses it.</exception>
    /// <exception cref="InvalidDataException">The data is damaged.</exception>
    public static Mat Decode(byte[] compressed, int width, int height)
    {
        var pixels = PooledMat.Take(new Size(width, height), MatType.CV_8UC3);
        try
        {
            using var lines = new ZLibStream(new MemoryStream(compressed), CompressionMode.Decompress);
            var (rows, output, band) = (new PngRowFilter(width), new RowPointers<byte>(pixels), new Band(width));
            for (var top = 0; top < height; top += band.Height)
            {
                var count = Math.Min(band.Height, height - top);
                lines.ReadExactly(band.First(count));
                for (var y = 0; y < count; y++)
                    rows.Decode(band.From(y), new Span<byte>(output[top + y], 3 * width));
            }

            // The checksum comes after the last row.
            lines.ReadByte();
            return pixels;
        }
        catch
        {
            pixels.Dispose();
            throw;
        }
    }

    /// <summary>The file for 8-bit BGR pixels.</summary>
    public static byte[] Encode(Mat pixels)
    {
        var (width, height) = pixels.Size();
        using MemoryStream compressed = new(),
            file = new();
        using (var lines = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            var (rows, input, band) = (new PngRowFilter(width), new RowPointers<byte>(pixels), new Band(width));
            for (var top = 0; top < height; top += band.Height)
            {
                var count = Math.Min(band.Height, height - top);
                for (var y = 0; y < count; y++)
                    rows.Encode(new ReadOnlySpan<byte>(input[top + y], 3 * width), band.From(y));
                lines.Write(band.First(count));
            }
        }

        GC.KeepAlive(pixels);
        file.Capacity = (int)compressed.Length + 64;
        file.Write(ImageHeader.PngSignature);
        WriteChunk(file, "IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)height), .. Kind]);
        WriteChunk(file, "IDAT"u8, compressed.GetBuffer().AsSpan(0, (int)compressed.Length));
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var checksum = new Crc32();
        checksum.Append(type);
        checksum.Append(data);
        file.Write(BigEndian((uint)data.Length));
        file.Write(type);
        file.Write(data);
        file.Write(BigEndian(checksum.GetCurrentHashAsUInt32()));
    }

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }

    /// <summary>Some rows as zlib sees them: each a filter's number, then its bytes.</summary>
    private sealed class Band
    {
        private readonly int line;
        private readonly byte[] bytes;

        public Band(int width)
        {
            line = 1 + 3 * width;
            Height = Math.Max(1, BandBytes / line);
            bytes = new byte[Height * line + PngRowFilter.Slack];
        }

        public int Height { get; }

        public Span<byte> First(int rows) => bytes.AsSpan(0, rows * line);

        public Span<byte> From(int row) => bytes.AsSpan(row * line);
    }
}

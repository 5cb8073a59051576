using OpenCvSharp;

namespace CloneBench.Agents.Leaderboards;

/// <summary>
/// An animated GIF that loops. OpenCV cannot be told how long a frame lasts, so it encodes each one as a still, and the
/// stills are joined here, each with its own palette and delay.
/// </summary>
internal sealed class GifWriter
{
    private const byte Extension = 0x21,
        Image = 0x2C,
        Trailer = 0x3B,
        HasPalette = 0x80,
        PaletteSize = 0x07;
    private const int ScreenLength = 13,
        ImageHeaderLength = 10;

    // OpenCV's IMWRITE_GIF_QUALITY for 256 colours of the image's own, and IMWRITE_GIF_DITHER for none, which would blur text.
    private static readonly int[] Options = [1026, 8, 1027, 3];

    private readonly List<byte> _bytes;

    public GifWriter(Size size) =>
        _bytes = [
            .. "GIF89a"u8,
            .. Word(size.Width),
            .. Word(size.Height),
            0x70,
            0,
            0,
            Extension,
            0xFF,
            11,
            .. "NETSCAPE2.0"u8,
            3,
            1,
            0,
            0,
            0,
        ];

    /// <summary>Draws the <paramref name="part"/> of <paramref name="canvas"/> over what came before, and holds it.</summary>
    public void Add(Mat canvas, Rect part, TimeSpan hold)
    {
        using var pixels = new Mat(canvas, part);
        ReadOnlySpan<byte> still = pixels.ImEncode(".gif", Options);
        var paletteSize = still[10] & PaletteSize;
        var palette = still.Slice(ScreenLength, 3 << (paletteSize + 1));
        var at = ScreenLength + palette.Length;
        while (still[at] == Extension)
        {
            // After its label come blocks, each led by its length, up to an empty one.
            at += 2;
            while (still[at] != 0)
                at += still[at] + 1;
            at++;
        }

        const byte KeepInPlace = 1 << 2;
        _bytes.AddRange([Extension, 0xF9, 4, KeepInPlace, .. Word((int)hold.TotalMilliseconds / 10), 0, 0]);
        _bytes.AddRange([
            Image,
            .. Word(part.X),
            .. Word(part.Y),
            .. Word(part.Width),
            .. Word(part.Height),
            (byte)(HasPalette | paletteSize),
        ]);
        _bytes.AddRange(palette);
        _bytes.AddRange(still[(at + ImageHeaderLength)..^1]);
    }

    public byte[] Finish() => [.. _bytes, Trailer];

    private static byte[] Word(int value) => [(byte)value, (byte)(value >> 8)];
}

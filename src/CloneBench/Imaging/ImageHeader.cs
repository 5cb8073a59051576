using System.Buffers.Binary;
using System.IO.Hashing;

namespace CloneBench.Imaging;

/// <summary>
/// What an image file's structure says before any pixel is decoded. OpenCV reports damage only by printing to
/// stderr, or pads a cut-off JPEG with grey, so files are checked here first.
/// </summary>
/// <param name="Width">In pixels, as the header claims.</param>
/// <param name="Height">In pixels, as the header claims.</param>
/// <param name="MayBeTransparent">Whether the decoder has to be asked for an alpha channel.</param>
/// <param name="Essentials">The file without what the decoder would only warn about, or null if it has nothing such.</param>
internal sealed record ImageHeader(long Width, long Height, bool MayBeTransparent, byte[]? Essentials = null)
{
    private const int ChunkFraming = 12;

    public static ReadOnlySpan<byte> PngSignature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    private static ReadOnlySpan<byte> JpegSignature => [0xFF, 0xD8, 0xFF];

    private static ReadOnlySpan<byte> JpegEnd => [0xFF, 0xD9];

    /// <summary>The compressed pixels, if this is a <see cref="FastPng"/>.</summary>
    public byte[]? PlainData { get; private init; }

    /// <exception cref="InvalidDataException">
    /// Not a whole PNG, JPEG or WebP. The message gives the cause and the way out.
    /// </exception>
    public static ImageHeader Inspect(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            throw new InvalidDataException("the file is empty. Copy or capture it again.");
        if (bytes.StartsWith("version https://git-lfs"u8))
            throw new InvalidDataException("this is a Git LFS pointer, not the image. Run `git lfs pull` to fetch it.");
        if (bytes.StartsWith(PngSignature))
            return InspectPng(bytes);
        if (bytes.StartsWith(JpegSignature))
            return InspectJpeg(bytes);
        if (bytes.Length >= 12 && bytes.StartsWith("RIFF"u8) && bytes[8..].StartsWith("WEBP"u8))
            return InspectWebP(bytes);
        if (PngSignature.StartsWith(bytes))
            throw CutOff("PNG", bytes);
        if (bytes.StartsWith(PngSignature[..4]))
            throw new InvalidDataException("the PNG's line endings were converted. Mark *.png as binary in .gitattributes.");
        throw new InvalidDataException("not a PNG, JPEG or WebP image. Save it as one of those.");
    }

    private static ImageHeader InspectPng(ReadOnlySpan<byte> bytes)
    {
        List<Range> kept = [0..PngSignature.Length],
            data = [];
        var (hasColourKey, hasEnded, hasExtras) = (false, false, false);
        for (var at = PngSignature.Length; !hasEnded; )
        {
            if (bytes.Length - at < ChunkFraming)
                throw CutOff("PNG", bytes);
            var length = BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]);
            if (length > bytes.Length - at - ChunkFraming)
                throw CutOff("PNG", bytes);

            var end = at + ChunkFraming + (int)length;
            var chunk = bytes[(at + 4)..(end - 4)];
            if (at == PngSignature.Length && !(chunk.StartsWith("IHDR"u8) && length == 13))
                throw Damaged("PNG", at);
            hasColourKey |= chunk.StartsWith("tRNS"u8);
            hasEnded = chunk.StartsWith("IEND"u8);
            if (chunk.StartsWith("IDAT"u8))
                data.Add((at + 8)..(end - 4));

            // Chunks that start in lower case are optional. Editors often write colour profiles that libpng complains of.
            if (char.IsAsciiLetterLower((char)chunk[0]) && !chunk.StartsWith("tRNS"u8))
                hasExtras = true;
            else if (
                Crc32.HashToUInt32(chunk) != BinaryPrimitives.ReadUInt32BigEndian(bytes[(end - 4)..])
                || (hasEnded && data.Count == 0)
            )
                throw Damaged("PNG", at);
            else
                kept.Add(at..end);
            at = end;
        }

        var (width, height) = (
            BinaryPrimitives.ReadUInt32BigEndian(bytes[16..]),
            BinaryPrimitives.ReadUInt32BigEndian(bytes[20..])
        );
        var hasAlpha = (bytes[25] & 4) != 0;
        return new(width, height, hasAlpha || hasColourKey, hasExtras ? Join(bytes, kept) : null)
        {
            PlainData = bytes[24..].StartsWith(FastPng.Kind) && !hasColourKey ? Join(bytes, data) : null,
        };
    }

    private static ImageHeader InspectJpeg(ReadOnlySpan<byte> bytes)
    {
        const byte StartOfScan = 0xDA;
        ImageHeader? frame = null;
        for (var at = 2; bytes.Length - at >= 9; )
        {
            var marker = bytes[at + 1];
            if (bytes[at] != 0xFF)
                throw Damaged("JPEG", at);
            if (marker == StartOfScan)
                return bytes[at..].IndexOf(JpegEnd) < 0 ? throw CutOff("JPEG", bytes) : frame ?? throw Damaged("JPEG", at);
            if (marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                var size = BinaryPrimitives.ReadUInt32BigEndian(bytes[(at + 5)..]);
                frame ??= new(size & 0xFFFF, size >> 16, MayBeTransparent: false);
            }

            // A marker may be padded with further 0xFF bytes.
            at += marker == 0xFF ? 1 : 2 + BinaryPrimitives.ReadUInt16BigEndian(bytes[(at + 2)..]);
        }

        throw CutOff("JPEG", bytes);
    }

    private static ImageHeader InspectWebP(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 30 || BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..]) > bytes.Length - 8)
            throw CutOff("WebP", bytes);

        var (lossless, last) = (
            BinaryPrimitives.ReadUInt32LittleEndian(bytes[21..]),
            BinaryPrimitives.ReadUInt64LittleEndian(bytes[22..])
        );
        if (bytes[12..].StartsWith("VP8L"u8))
            return new(1 + (lossless & 0x3FFF), 1 + ((lossless >> 14) & 0x3FFF), MayBeTransparent: true);
        if (bytes[12..].StartsWith("VP8X"u8))
            return new(1 + (long)((last >> 16) & 0xFFFFFF), 1 + (long)(last >> 40), MayBeTransparent: true);
        if (bytes[12..].StartsWith("VP8 "u8))
            return new((long)(last >> 32) & 0x3FFF, (long)(last >> 48) & 0x3FFF, MayBeTransparent: false);
        throw Damaged("WebP", 12);
    }

    private static byte[] Join(ReadOnlySpan<byte> bytes, List<Range> parts)
    {
        var joined = new byte[parts.Sum(part => part.End.Value - part.Start.Value)];
        using var writer = new MemoryStream(joined);
        foreach (var part in parts)
            writer.Write(bytes[part]);
        return joined;
    }

    private static InvalidDataException CutOff(string format, ReadOnlySpan<byte> bytes) =>
        new($"the {format} is cut off after {bytes.Length} bytes. Copy or capture it again.");

    private static InvalidDataException Damaged(string format, int offset) =>
        new($"the {format} is damaged at byte {offset}. Copy or capture it again.");
}

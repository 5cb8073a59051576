using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CloneBench.Imaging;

/// <summary>PNG's row filters for 8-bit RGB. It holds the latest row, which the next is predicted from.</summary>
internal sealed class PngRowFilter(int width)
{
    private const byte None = 0,
        Sub = 1,
        Up = 2,
        Average = 3,
        Paeth = 4;
    private const int Pixel = 3;

    /// <summary>The bytes of the whole pixels in one vector.</summary>
    private const int Run = 5 * Pixel;

    /// <summary>Bytes that a vector may touch past the end of a row.</summary>
    public const int Slack = 16;

    private readonly int length = Pixel * width;
    private byte[] row = new byte[Pixel * width + Slack],
        above = new byte[Pixel * width + Slack];

    /// <summary>Turns a filter's number and its bytes, with <see cref="Slack"/> after them, into BGR pixels.</summary>
    /// <exception cref="InvalidDataException">PNG has no such filter.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ReadOnlySpan<byte> line, Span<byte> pixels)
    {
        (row, above) = (above, row);
        var rest = line[1..];
        switch (line[0])
        {
            case None:
                rest[..length].CopyTo(row);
                break;
            case Sub:
                for (var i = 0; i < length; i++)
                    row[i] = (byte)(rest[i] + (i < Pixel ? 0 : row[i - Pixel]));
                break;
            case Up:
                for (var i = 0; i < length; i += Vector128<byte>.Count)
                    (Vector128.Create(rest[i..]) + Vector128.Create(above, i)).CopyTo(row, i);
                break;
            case Average:
                for (var i = 0; i < length; i++)
                    row[i] = (byte)(rest[i] + (above[i] + (i < Pixel ? 0 : row[i - Pixel])) / 2);
                break;
            case Paeth:
                UndoPaeth(rest);
                break;
            default:
                throw new InvalidDataException($"A row has filter {line[0]}.");
        }

        SwapRedAndBlue(row, pixels);
    }

    /// <summary>
    /// The reverse of <see cref="Decode"/>. Most of a page is like the row above, so that is the only filter tried.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode(ReadOnlySpan<byte> pixels, Span<byte> line)
    {
        (row, above) = (above, row);
        SwapRedAndBlue(pixels, row);
        line[0] = Up;
        for (var i = 0; i < length; i += Vector128<byte>.Count)
            (Vector128.Create(row, i) - Vector128.Create(above, i)).CopyTo(line[(1 + i)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UndoPaeth(ReadOnlySpan<byte> rest)
    {
        // The first three lanes hold a pixel's channels, and the others are kept at 0.
        Vector128<short> left = default,
            corner = default,
            channels = Vector128.Create(255, 255, 255, 0, 0, 0, 0, 0);
        for (var i = 0; i < length; i += Pixel)
        {
            Vector128<byte> residue = Vector128.Create(rest[i..]),
                over = Vector128.Create(above, i);
            if (residue == Vector128<byte>.Zero && left == corner)
            {
                // From such a pixel on, Paeth predicts the row above.
                over.CopyTo(row, i);
                i += Run - Pixel;
                left = corner =
                    Vector128.Shuffle(Vector128.WidenUpper(over).AsInt16(), Vector128.Create(4, 5, 6, 0, 0, 0, 0, 0)) & channels;
                continue;
            }

            var top = Vector128.WidenLower(over).AsInt16() & channels;
            Vector128<short> fromLeft = Vector128.Abs(top - corner),
                fromTop = Vector128.Abs(left - corner);
            var fromCorner = Vector128.Abs(top + left - corner - corner);
            var other = Vector128.ConditionalSelect(Vector128.GreaterThan(fromTop, fromCorner), corner, top);
            var nearest = Vector128.ConditionalSelect(
                Vector128.GreaterThan(fromLeft, Vector128.Min(fromTop, fromCorner)),
                other,
                left
            );
            (left, corner) = ((nearest + Vector128.WidenLower(residue).AsInt16()) & channels, top);
            Vector128.Narrow(left, left).AsByte().CopyTo(row, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SwapRedAndBlue(ReadOnlySpan<byte> from, Span<byte> to)
    {
        var i = 0;
        for (; i + Vector128<byte>.Count <= length; i += Run)
            Vector128
                .Shuffle(
                    Vector128.Create(from[i..]),
                    Vector128.Create((byte)2, 1, 0, 5, 4, 3, 8, 7, 6, 11, 10, 9, 14, 13, 12, 15)
                )
                .CopyTo(to[i..]);
        for (; i < length; i += Pixel)
            (to[i], to[i + 1], to[i + 2]) = (from[i + 2], from[i + 1], from[i]);
    }
}

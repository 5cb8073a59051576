using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Turns colours into <see cref="EdgeMap"/>. Every width is a whole number of tiles.</summary>
internal static unsafe class EdgeDetector
{
    /// <summary>Colour steps this small are smooth gradients, dithering and rounding.</summary>
    public const byte Unseen = 2;

    /// <summary>The most ink a pixel holds each way: sixteen products of two such values add up within 16 bits.</summary>
    private const int Strongest = 63;

    /// <summary>The <see cref="Curve"/> is nearly straight up to this step, so that it does not magnify noise.</summary>
    private const int Toe = 8;

    /// <summary>The ink for each colour step. A square root keeps a faint border from vanishing beside black text.</summary>
    private static readonly byte[] Curve =
    [
        .. Enumerable.Range(0, 256).Select(step => (byte)(Strongest * (Root(step) / Root(255)))),
    ];

    /// <summary>
    /// Measures the step from each pixel to the next in whichever channel changes most. Both outputs start empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Trace(Mat colours, Mat strengths, Mat outline)
    {
        const int Bytes = 3 * TileGrid.Side;
        RowPointers<byte> pixels = new(colours),
            inks = new(strengths),
            edges = new(outline);
        var (size, curve) = (colours.Size(), Curve);
        byte* across = stackalloc byte[Bytes],
            down = stackalloc byte[Bytes],
            last = stackalloc byte[Bytes];
        for (var y = 0; y < size.Height; y++)
        {
            byte* here = pixels[y],
                below = pixels[Math.Min(y + 1, size.Height - 1)];
            for (var x = 0; x < size.Width; x += TileGrid.Side, here += Bytes, below += Bytes)
            {
                var beside = here + 3;
                if (x + TileGrid.Side == size.Width)
                {
                    Unsafe.CopyBlock(last, beside, Bytes - 3);
                    Unsafe.CopyBlock(last + Bytes - 3, here + Bytes - 3, 3);
                    beside = last;
                }

                var largest = Vector128<byte>.Zero;
                for (var i = 0; i < Bytes; i += Vector128<byte>.Count)
                {
                    var (horizontal, vertical) = (Step(here + i, beside + i), Step(here + i, below + i));
                    horizontal.Store(across + i);
                    vertical.Store(down + i);
                    largest = Vector128.Max(largest, Vector128.Max(horizontal, vertical));
                }

                if (Vector128.LessThanOrEqualAll(largest, Vector128.Create(Unseen)))
                    continue;
                byte* ink = inks[y] + 2 * x,
                    edge = edges[y] + x;
                for (var i = 0; i < TileGrid.Side; i++)
                {
                    int horizontal = Largest(across + 3 * i),
                        vertical = Largest(down + 3 * i);
                    (ink[2 * i], ink[2 * i + 1], edge[i]) = (
                        curve[horizontal],
                        curve[vertical],
                        (byte)Larger(horizontal, vertical)
                    );
                }
            }
        }
    }

    /// <summary>
    /// Blurs by 1-2-1 each way, so that text still matches when it is drawn a fraction of a pixel along. The image needs
    /// an empty margin. OpenCV would copy all of it first, which costs more than the blur.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Soften(Mat strengths)
    {
        var (rows, height, runs) = (new RowPointers<ushort>(strengths), strengths.Height, strengths.Width / TileGrid.Side);
        Vector256<ushort>[] above = new Vector256<ushort>[runs],
            here = new Vector256<ushort>[runs];
        var (lowByte, half) = (Vector256.Create((ushort)0xFF), Vector256.Create((ushort)8));
        for (var y = 1; y < height - 2; y++)
        {
            for (var run = 0; run < runs; run++)
            {
                // Four times the strongest ink fits a byte, so a pixel's two bytes are summed as one number.
                var next = rows[y + 1] + run * TileGrid.Side;
                var (a, b, c) = (
                    above[run],
                    here[run],
                    Vector256.Load(next - 1) + (Vector256.Load(next) << 1) + Vector256.Load(next + 1)
                );
                var across = ((a & lowByte) + ((b & lowByte) << 1) + (c & lowByte) + half) >> 4;
                var down = ((a >> 8) + ((b >> 8) << 1) + (c >> 8) + half) >> 4;
                (across | (down << 8)).Store(rows[y] + run * TileGrid.Side);
                (above[run], here[run]) = (b, c);
            }
        }
    }

    /// <summary>How far apart sixteen pairs of bytes are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Step(byte* from, byte* to)
    {
        var (a, b) = (Vector128.Load(from), Vector128.Load(to));
        return Vector128.Max(a, b) - Vector128.Min(a, b);
    }

    private static double Root(int step) => Math.Sqrt(Math.Max(0, step - Unseen) + Toe) - Math.Sqrt(Toe);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Largest(byte* channels) => Larger(Larger(channels[0], channels[1]), channels[2]);

    // Math.Max compiles to a branch inside a loop, which text mispredicts all the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Larger(int a, int b) => a - ((a - b) & ((a - b) >> 31));
}

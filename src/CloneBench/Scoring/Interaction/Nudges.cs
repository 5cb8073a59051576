using System.Runtime.CompilerServices;
using CloneBench.Scoring.Fidelity;
using OpenCvSharp;

namespace CloneBench.Scoring.Interaction;

/// <summary>
/// Finds the parts of a page that only moved by a pixel or less between two screenshots. A sticky column does that when the
/// window
/// stops between two pixels, and no clone can know when.
/// </summary>
internal static class Nudges
{
    /// <summary>
    /// A shape that moved by part of a pixel has other anti-aliasing. This much of a change may be left unexplained.
    /// </summary>
    private const float MostUnexplained = 0.25f;

    private static readonly Point[] Directions =
    [
        new(0, 1),
        new(0, -1),
        new(1, 0),
        new(-1, 0),
        new(1, 1),
        new(1, -1),
        new(-1, 1),
        new(-1, -1),
    ];

    /// <summary>Clears each tile of <paramref name="difference"/> whose change is such a move.</summary>
    public static void Erase(TiledImage before, TiledImage after, Mat difference)
    {
        for (var tile = 0; tile < after.Grid.Count; tile++)
        {
            var bounds = after.Grid.Bounds(tile);
            var change = Unexplained(before, after, bounds, move: default, limit: int.MaxValue);
            var limit = (int)(MostUnexplained * change);
            if (change > 0 && Array.Exists(Directions, move => Unexplained(before, after, bounds, move, limit) <= limit))
                difference.Rectangle(bounds, Scalar.All(0), thickness: -1);
        }
    }

    /// <summary>How much of a tile's change a move does not explain. Counting stops once it is over the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int Unexplained(TiledImage before, TiledImage after, Rect tile, Point move, int limit)
    {
        var (lastX, lastY) = (after.Grid.Size.Width - 1, after.Grid.Size.Height - 1);
        var sum = 0;
        for (var y = tile.Top; y < tile.Bottom && sum <= limit; y++)
        {
            if (
                new Span<byte>(before.At(tile.X, y), 3 * tile.Width).SequenceEqual(
                    new Span<byte>(after.At(tile.X, y), 3 * tile.Width)
                )
            )
                continue;
            for (var x = tile.Left; x < tile.Right; x++)
            {
                var inPlace = Distance(before.At(x, y), after.At(x, y));
                if (inPlace == 0)
                    continue;

                // The new colour must have come from somewhere, and the old one gone somewhere, or a thin line could vanish.
                var origin = before.At(Math.Clamp(x - move.X, 0, lastX), Math.Clamp(y - move.Y, 0, lastY));
                var destination = after.At(Math.Clamp(x + move.X, 0, lastX), Math.Clamp(y + move.Y, 0, lastY));
                sum += Math.Max(
                    DistanceFromBlends(after.At(x, y), before.At(x, y), origin),
                    DistanceFromBlends(before.At(x, y), after.At(x, y), destination)
                );
            }
        }

        return sum;
    }

    /// <summary>How far a colour is from lying between two others. A move by part of a pixel blends neighbours.</summary>
    private static unsafe int DistanceFromBlends(byte* colour, byte* first, byte* second)
    {
        var sum = 0;
        for (var channel = 0; channel < 3; channel++)
        {
            var (low, high) = (Math.Min(first[channel], second[channel]), Math.Max(first[channel], second[channel]));
            sum += Math.Abs(colour[channel] - Math.Clamp(colour[channel], low, high));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int Distance(byte* first, byte* second) =>
        Math.Abs(first[0] - second[0]) + Math.Abs(first[1] - second[1]) + Math.Abs(first[2] - second[2]);
}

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

    /// <summary>How far one pixel's change is from what a move would do.</summary>
    /// <param name="old">The pixel before.</param>
    /// <param name="now">The pixel after.</param>
    /// <param name="origin">Before, the neighbour that the move would have brought here.</param>
    /// <param name="destination">After, the neighbour that the move would have taken it to.</param>
    private delegate int Misfit(Vec3b old, Vec3b now, Vec3b origin, Vec3b destination);

    /// <summary>Clears each tile of <paramref name="difference"/> whose change is such a move.</summary>
    public static void Erase(TiledImage before, TiledImage after, Mat difference)
    {
        for (var tile = 0; tile < after.Grid.Count; tile++)
        {
            var bounds = after.Grid.Bounds(tile);
            var (change, brightening) = ChangeIn(before, after, bounds);
            var limit = (int)(MostUnexplained * change);
            bool IsExplained(Misfit misfit) =>
                Array.Exists(Directions, move => Unexplained(before, after, bounds, move, misfit, limit) <= limit);

            // Thin text that fades also looks blended with its background, but a move takes as much as it gives.
            var isBalanced = 2 * Math.Abs(brightening) <= change;
            if (change > 0 && (IsExplained(MisfitOfMove) || (isBalanced && IsExplained(MisfitOfSlightMove))))
                difference.Rectangle(bounds, Scalar.All(0), thickness: -1);
        }
    }

    /// <summary>
    /// The new colour must have come from somewhere, and the old one gone somewhere, or a thin line could vanish.
    /// </summary>
    private static int MisfitOfMove(Vec3b old, Vec3b now, Vec3b origin, Vec3b destination) =>
        Math.Max(DistanceFromBlends(now, old, origin), DistanceFromBlends(old, now, destination));

    /// <summary>
    /// A move of under half a pixel softens or sharpens fine detail, so only one state is a blend of the other.
    /// </summary>
    private static int MisfitOfSlightMove(Vec3b old, Vec3b now, Vec3b origin, Vec3b destination) =>
        Math.Min(DistanceFromBlends(now, old, Halfway(old, origin)), DistanceFromBlends(old, now, Halfway(now, destination)));

    /// <summary>The sum of a tile's colour changes, without their signs and with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe (int Change, int Brightening) ChangeIn(TiledImage before, TiledImage after, Rect tile)
    {
        var (change, brightening) = (0, 0);
        for (var y = tile.Top; y < tile.Bottom; y++)
        {
            var old = new ReadOnlySpan<byte>(before.At(tile.X, y), 3 * tile.Width);
            var now = new ReadOnlySpan<byte>(after.At(tile.X, y), 3 * tile.Width);
            for (var i = old.CommonPrefixLength(now); i < old.Length; i++)
            {
                change += Math.Abs(now[i] - old[i]);
                brightening += now[i] - old[i];
            }
        }

        return (change, brightening);
    }

    /// <summary>How much of a tile's change a move does not explain. Counting stops once it is over the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int Unexplained(TiledImage before, TiledImage after, Rect tile, Point move, Misfit misfit, int limit)
    {
        var (lastX, lastY) = (after.Grid.Size.Width - 1, after.Grid.Size.Height - 1);
        var sum = 0;
        for (var y = tile.Top; y < tile.Bottom && sum <= limit; y++)
        {
            for (var x = tile.Left; x < tile.Right; x++)
            {
                var (old, now) = (*(Vec3b*)before.At(x, y), *(Vec3b*)after.At(x, y));
                if (old == now)
                    continue;
                var origin = before.At(Math.Clamp(x - move.X, 0, lastX), Math.Clamp(y - move.Y, 0, lastY));
                var destination = after.At(Math.Clamp(x + move.X, 0, lastX), Math.Clamp(y + move.Y, 0, lastY));
                sum += misfit(old, now, *(Vec3b*)origin, *(Vec3b*)destination);
            }
        }

        return sum;
    }

    /// <summary>How far a colour is from lying between two others. A move by part of a pixel blends neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DistanceFromBlends(Vec3b colour, Vec3b first, Vec3b second)
    {
        static int Outside(int value, int one, int other) =>
            Math.Max(0, Math.Max(Math.Min(one, other) - value, value - Math.Max(one, other)));

        return Outside(colour.Item0, first.Item0, second.Item0)
            + Outside(colour.Item1, first.Item1, second.Item1)
            + Outside(colour.Item2, first.Item2, second.Item2);
    }

    private static Vec3b Halfway(Vec3b first, Vec3b second) =>
        new(
            (byte)((first.Item0 + second.Item0) / 2),
            (byte)((first.Item1 + second.Item1) / 2),
            (byte)((first.Item2 + second.Item2) / 2)
        );
}

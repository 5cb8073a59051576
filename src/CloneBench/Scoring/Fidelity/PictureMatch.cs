using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A picture of the reference laid over an area of the subject, and how alike the two are, tile by tile.</summary>
internal sealed class PictureMatch
{
    private const int Cell = PictureFinder.Cell;

    /// <summary>The similarity that parts of two different pictures can reach.</summary>
    private const float ByChance = 0.4f;

    /// <summary>The similarity of the same picture, scaled or compressed.</summary>
    private const float SamePicture = 0.85f;

    /// <summary>A part whose squared slopes average less than this for each cell is too even to be judged by itself.</summary>
    private const float LeastEnergy = 0.5f;

    private readonly Dictionary<int, float> likenessOfTile = [];

    public PictureMatch(TileGrid grid, Rect expected, Rect actual, BrightnessSums reference, BrightnessSums subject)
    {
        (Expected, Actual) = (expected, actual);
        var cells = new Size(expected.Width / Cell, expected.Height / Cell);
        var first = new float[cells.Width * cells.Height];
        var second = new float[first.Length];
        reference.Shrink(expected, cells, first);
        subject.Shrink(actual, cells, second);

        List<int> evenTiles = [];
        foreach (var tile in grid.Under(expected))
        {
            var around = Rect.Inflate(grid.Bounds(tile), Cell, Cell).Intersect(expected) - expected.Location;
            var window = new Rect(around.X / Cell, around.Y / Cell, around.Width / Cell, around.Height / Cell);
            var (likeness, isEven) = Compare(first, second, cells.Width, window);
            if (isEven)
                evenTiles.Add(tile);
            else
                likenessOfTile[tile] = likeness;
        }

        Likeness =
            likenessOfTile.Count > 0
                ? likenessOfTile.Values.Average()
                : Compare(first, second, cells.Width, new Rect(default, cells)).Likeness;
        foreach (var tile in evenTiles)
            likenessOfTile[tile] = Likeness;
    }

    public Rect Expected { get; }

    public Rect Actual { get; }

    /// <summary>From 0, for as alike as two pictures are by chance, to 1. It is the mean of the tiles.</summary>
    public float Likeness { get; }

    /// <summary>A pixel or two more or less is the search's rounding.</summary>
    public bool IsResized => Math.Abs(Actual.Width - Expected.Width) + Math.Abs(Actual.Height - Expected.Height) > 2;

    public Point Shift => ShiftBetween(Expected, Actual);

    /// <summary>How far a box moved, beyond what its change of size explains.</summary>
    public static Point ShiftBetween(Rect from, Rect to) =>
        new(SmallerMove(to.Left - from.Left, to.Right - from.Right), SmallerMove(to.Top - from.Top, to.Bottom - from.Bottom));

    /// <summary>0 for a tile that is not part of the picture.</summary>
    public float LikenessOf(int tile) => likenessOfTile.GetValueOrDefault(tile);

    /// <summary>Where a part of the reference's picture is in the subject.</summary>
    public Rect InSubject(Rect part) => Map(part, Expected, Actual);

    /// <summary>Where a part of the subject's picture is in the reference.</summary>
    public Rect InReference(Rect part) => Map(part, Actual, Expected);

    private static Rect Map(Rect part, Rect from, Rect to)
    {
        int X(int x) => to.X + (int)((long)(x - from.X) * to.Width / from.Width);
        int Y(int y) => to.Y + (int)((long)(y - from.Y) * to.Height / from.Height);
        return new Rect(
            X(part.Left),
            Y(part.Top),
            Math.Max(1, X(part.Right) - X(part.Left)),
            Math.Max(1, Y(part.Bottom) - Y(part.Top))
        );
    }

    /// <summary>When two opposite edges move in opposite directions, the picture has only grown or shrunk.</summary>
    private static int SmallerMove(int first, int second) => Math.Clamp(0, Math.Min(first, second), Math.Max(first, second));

    /// <summary>Compares the slopes between the cells of a window, and says whether the first picture has hardly any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Likeness, bool IsEven) Compare(float[] first, float[] second, int columns, Rect window)
    {
        var (products, firstEnergy, secondEnergy) = (0f, 0f, 0f);
        for (var row = window.Top; row < window.Bottom - 1; row++)
        {
            for (var cell = row * columns + window.Left; cell < row * columns + window.Right - 1; cell++)
            {
                var (firstAcross, firstDown) = (first[cell + 1] - first[cell], first[cell + columns] - first[cell]);
                var (secondAcross, secondDown) = (second[cell + 1] - second[cell], second[cell + columns] - second[cell]);
                products += firstAcross * secondAcross + firstDown * secondDown;
                firstEnergy += firstAcross * firstAcross + firstDown * firstDown;
                secondEnergy += secondAcross * secondAcross + secondDown * secondDown;
            }
        }

        var similarity = firstEnergy + secondEnergy == 0 ? 1 : 2 * products / (firstEnergy + secondEnergy);
        return (CreditCurves.Ramp(similarity, ByChance, SamePicture), firstEnergy < LeastEnergy * window.Width * window.Height);
    }
}

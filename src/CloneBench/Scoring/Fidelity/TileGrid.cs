using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>The squares that a page is scored in, numbered row by row. Coordinates are CSS pixels.</summary>
internal readonly record struct TileGrid(int Columns, int Rows)
{
    public const int Side = 16;
    public const int Area = Side * Side;

    public int Count => Columns * Rows;

    public Size Size => new(Columns * Side, Rows * Side);

    public static TileGrid Covering(Size size) => new((size.Width + Side - 1) / Side, (size.Height + Side - 1) / Side);

    public Point Corner(int tile) => new(tile % Columns * Side, tile / Columns * Side);

    public Rect Bounds(int tile) => new(Corner(tile), new Size(Side, Side));

    /// <summary>The tiles that a rectangle touches.</summary>
    public IEnumerable<int> Under(Rect area)
    {
        var inside = area.Intersect(new Rect(default, Size));
        for (var row = inside.Top / Side; row * Side < inside.Bottom; row++)
        {
            for (var column = inside.Left / Side; column * Side < inside.Right; column++)
                yield return row * Columns + column;
        }
    }

    /// <summary>A tile and those that touch it.</summary>
    public IEnumerable<int> Around(int tile) => Under(Rect.Inflate(Bounds(tile), Side, Side));
}

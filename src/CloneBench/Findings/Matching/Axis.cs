using CloneBench.Common;

namespace CloneBench.Findings.Matching;

/// <summary>Across or down, so that layout is reasoned about once for both.</summary>
/// <param name="Size">The CSS property of a length along it.</param>
/// <param name="StartSide">Where it starts, as an index into top, right, bottom, left.</param>
/// <param name="EndSide">Where it ends.</param>
internal sealed record Axis(string Size, int StartSide, int EndSide)
{
    /// <summary>A smaller difference in CSS pixels is rounding.</summary>
    public const double Tolerance = 0.55;

    public static Axis X { get; } = new("width", 3, 1);

    public static Axis Y { get; } = new("height", 0, 2);

    public static Axis[] Both { get; } = [X, Y];

    public bool IsX => StartSide == 3;

    public Axis Other => IsX ? Y : X;

    public static Axis OfSide(int side) => side % 2 == 1 ? X : Y;

    public static bool Matters(double difference) => Math.Abs(difference) > Tolerance;

    public double Start(Box box) => IsX ? box.X : box.Y;

    public double End(Box box) => IsX ? box.Right : box.Bottom;

    public double Length(Box box) => IsX ? box.Width : box.Height;
}

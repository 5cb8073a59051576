using System.Drawing;
using System.Text.Json.Serialization;

namespace CloneBench.Common;

/// <summary>A rectangle on a page or an image. Whoever holds one says whether it is in CSS or image pixels.</summary>
internal readonly record struct Box(double X, double Y, double Width, double Height)
{
    [JsonIgnore]
    public double Right => X + Width;

    [JsonIgnore]
    public double Bottom => Y + Height;

    [JsonIgnore]
    public double Area => Width * Height;

    [JsonIgnore]
    public double CentreX => X + Width / 2;

    [JsonIgnore]
    public double CentreY => Y + Height / 2;

    public Box Offset(double x, double y) => this with { X = X + x, Y = Y + y };

    public Box Scale(double factor) => new(X * factor, Y * factor, Width * factor, Height * factor);

    public Box Inflate(double margin) => new(X - margin, Y - margin, Width + 2 * margin, Height + 2 * margin);

    /// <summary>The part both cover; its area is 0 when there is none.</summary>
    public Box Intersect(Box other)
    {
        var (x, y) = (Math.Max(X, other.X), Math.Max(Y, other.Y));
        return new(x, y, Math.Max(0, Math.Min(Right, other.Right) - x), Math.Max(0, Math.Min(Bottom, other.Bottom) - y));
    }

    public Box Union(Box other)
    {
        var (x, y) = (Math.Min(X, other.X), Math.Min(Y, other.Y));
        return new(x, y, Math.Max(Right, other.Right) - x, Math.Max(Bottom, other.Bottom) - y);
    }

    /// <summary>Intersection over union: 1 for the same box, 0 for boxes apart.</summary>
    public double Overlap(Box other)
    {
        var shared = Intersect(other).Area;
        return shared > 0 ? shared / (Area + other.Area - shared) : 0;
    }

    public RectangleF ToRectangle() => new((float)X, (float)Y, (float)Width, (float)Height);
}

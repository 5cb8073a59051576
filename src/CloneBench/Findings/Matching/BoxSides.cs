using CloneBench.Common;

namespace CloneBench.Findings.Matching;

internal static class BoxSides
{
    /// <summary>The top, right, bottom and left side, each as a box without thickness.</summary>
    public static Box[] Sides(this Box box) =>
        [
            box with
            {
                Height = 0,
            },
            box with
            {
                X = box.Right,
                Width = 0,
            },
            box with
            {
                Y = box.Bottom,
                Height = 0,
            },
            box with
            {
                Width = 0,
            },
        ];
}

using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Agents.BuiltIn.Tools;

/// <summary>What a tool gives a model: words, and images as PNG.</summary>
internal sealed record ToolReply(string Text, params IReadOnlyList<byte[]> Images)
{
    /// <summary>Vendors refuse or shrink anything much larger.</summary>
    private const double MaxSide = 2000;

    /// <summary>Any image that we can read, small enough to send.</summary>
    public static byte[] Png(string path)
    {
        using var picture = Picture.Load(path);
        var scale = Math.Min(1, MaxSide / Math.Max(picture.Width, picture.Height));
        using var fitted = picture.Pixels.Resize(
            new Size(Math.Max(1, picture.Width * scale), Math.Max(1, picture.Height * scale)),
            interpolation: InterpolationFlags.Area
        );
        return fitted.ImEncode(".png");
    }
}

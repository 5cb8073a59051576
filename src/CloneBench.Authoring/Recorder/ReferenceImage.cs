using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Authoring.Recorder;

/// <summary>Turns a screenshot into the picture that a recording keeps.</summary>
internal static class ReferenceImage
{
    /// <summary>Recordings are committed, so they should be small. Level 9 saves 2% more, in four times as long.</summary>
    public static byte[] Encode(Mat pixels) => pixels.ImEncode(".png", [(int)ImwriteFlags.PngCompression, 7]);

    /// <summary>The screenshot with these boxes, in CSS pixels, painted grey.</summary>
    public static Picture Covering(byte[] png, IEnumerable<Box> boxes, double deviceScale)
    {
        using var picture = Picture.Decode(png, "The screenshot");
        var pixels = picture.Pixels.Clone();
        foreach (var box in boxes)
            Cv2.Rectangle(pixels, BinaryMasks.PixelsOf(box.Scale(deviceScale), pixels.Size()), Scalar.All(128), thickness: -1);
        return new Picture(pixels);
    }

    public static bool HaveSamePixels(Picture one, Picture other) =>
        one.Pixels.Size() == other.Pixels.Size() && Cv2.Norm(one.Pixels, other.Pixels, NormTypes.INF) == 0;
}

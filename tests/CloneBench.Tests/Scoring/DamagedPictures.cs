using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

/// <summary>Copies of a picture with its pixels damaged.</summary>
internal static class DamagedPictures
{
    /// <summary>Right and down, with the first row and column drawn out to fill the gap.</summary>
    public static Picture Moved(Picture page, int pixels)
    {
        using var kept = new Mat(page.Pixels, new Rect(0, 0, page.Width - pixels, page.Height - pixels));
        return new(kept.CopyMakeBorder(pixels, 0, pixels, 0, BorderTypes.Replicate | BorderTypes.Isolated));
    }

    /// <summary>A taller page, with one row drawn out so that everything below it moves down.</summary>
    public static Picture WithGap(Picture page, int top, int height)
    {
        using var above = page.Pixels.RowRange(0, top);
        using var row = page.Pixels.Row(top);
        using var gap = row.Repeat(height, 1);
        using var below = page.Pixels.RowRange(top, page.Height);
        var taller = new Mat();
        Cv2.VConcat([above, gap, below], taller);
        return new(taller);
    }

    public static Picture Swapped(Picture page) => new(page.Pixels.CvtColor(ColorConversionCodes.BGR2RGB));

    public static Picture Blurred(Picture page) => new(page.Pixels.GaussianBlur(default, sigmaX: 8));

    public static Picture UpsideDown(Picture page) => new(page.Pixels.Flip(FlipMode.X));

    public static Picture Grey(Picture page)
    {
        using var grey = page.Pixels.CvtColor(ColorConversionCodes.BGR2GRAY);
        return new(grey.CvtColor(ColorConversionCodes.GRAY2BGR));
    }

    /// <summary>A watermark: a twentieth of the contrast, over the page's mean colour.</summary>
    public static Picture Faint(Picture page)
    {
        var faint = DrawnPictures.Flat(page.Pixels.Mean(), page.Width, page.Height);
        Cv2.AddWeighted(page.Pixels, 0.05, faint.Pixels, 0.95, 0, faint.Pixels);
        return faint;
    }

    public static Picture Jpeg(Picture page) =>
        Picture.Decode(page.Pixels.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 90)), "JPEG");
}

using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Replay;
using OpenCvSharp;

namespace CloneBench.Integrity;

/// <summary>Finds the place on a clone's screen where a person would least expect a click to do anything.</summary>
internal static class BlankSpot
{
    /// <summary>Keeps the spot off the scrollbars, and well away from the control that the step really clicks.</summary>
    private const int WindowMargin = 20;
    private const int TargetMargin = 80;

    /// <summary>The point that is farthest from anything drawn, from every control and from the step's own targets.</summary>
    public static PointerPosition Find(ProbeCapture capture, Box window, IEnumerable<Box> targets, double scale)
    {
        using var screenshot = Picture.Decode(capture.Png, "The clone's screenshot");
        using var inWindow = new Mat(screenshot.Pixels, BinaryMasks.PixelsOf(window.Scale(scale), screenshot.Pixels.Size()));
        using var grey = BinaryMasks.Grey(inWindow);
        using var free = grey.Canny(20, 60);
        Cv2.BitwiseNot(free, free);
        free.Rectangle(new Rect(default, free.Size()), Scalar.All(0), thickness: (int)Math.Ceiling(2 * WindowMargin * scale));
        BinaryMasks.Fill(free, targets.Select(target => target.Inflate(TargetMargin).Scale(scale)), 0);

        // A listener on most of the window serves the controls inside it, or is a backdrop.
        var controls = capture.Page.Controls.Where(control => control.Intersect(window).Area < 0.8 * window.Area);
        using var freeOfControls = free.Clone();
        BinaryMasks.Fill(freeOfControls, controls.Select(control => control.Scale(scale)), 0);

        // A page may make all of itself look like controls.
        using var distances = new Mat();
        var room = freeOfControls.CountNonZero() > 0 ? freeOfControls : free;
        Cv2.DistanceTransform(room, distances, DistanceTypes.L2, DistanceTransformMasks.Mask3);
        distances.MinMaxLoc(out _, out _, out _, out var farthest);
        return new PointerPosition(farthest.X / scale, farthest.Y / scale);
    }
}

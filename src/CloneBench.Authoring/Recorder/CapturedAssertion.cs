using CloneBench.Authoring.Recorder.Redacting;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Authoring.Recorder;

/// <summary>An assertion as it was captured, secrets and all. Only a cleaned copy is ever written.</summary>
internal sealed record CapturedAssertion(
    int StepIndex,
    byte[] Png,
    PageSnapshot Snapshot,
    IReadOnlyList<VisibleText> Fields,
    bool FullPage
)
{
    /// <summary>The elements in the screenshot.</summary>
    public IReadOnlyList<PageElement> Elements => (FullPage ? Snapshot.FullStyles : Snapshot.ViewportStyles).Elements;

    /// <summary>Where the screenshot shows a secret, in CSS pixels.</summary>
    public IReadOnlyList<Box> Showing(SessionSecrets secrets) =>
        [
            .. Elements
                .Select(element => new VisibleText(element.Text ?? "", element.Bounds))
                .Concat(Fields)
                .Where(shown => secrets.ShowIn(shown.Text))
                .Select(shown => shown.Bounds)
                .Distinct(),
        ];

    /// <summary>The screenshot with these boxes painted grey.</summary>
    public Picture Covering(IEnumerable<Box> boxes, double deviceScale)
    {
        using var picture = Picture.Decode(Png, "The screenshot");
        var pixels = picture.Pixels.Clone();
        foreach (var box in boxes)
            Cv2.Rectangle(pixels, BinaryMasks.PixelsOf(box.Scale(deviceScale), pixels.Size()), Scalar.All(128), thickness: -1);
        return new Picture(pixels);
    }
}

using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;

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
    public IReadOnlyList<Box> Showing(SessionSecrets secrets) => Snapshot.BoxesShowing(secrets, Fields, FullPage);

    /// <summary>The screenshot with these boxes painted grey.</summary>
    public Picture Covering(IEnumerable<Box> boxes, double deviceScale) => ReferenceImage.Covering(Png, boxes, deviceScale);
}

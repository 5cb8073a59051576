using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;

namespace CloneBench.Integrity;

/// <summary>An assertion as the checks see it, while the clone stands as its screenshot shows it.</summary>
/// <param name="Tab">The clone.</param>
/// <param name="Page">What the clone holds.</param>
/// <param name="Reference">The original's screenshot.</param>
/// <param name="Subject">The clone's screenshot.</param>
/// <param name="Expected">The reference's elements, if they can be trusted.</param>
/// <param name="Scale">Image pixels for each CSS pixel.</param>
internal sealed record InspectedScreen(
    Tab Tab,
    DrawnPage Page,
    Picture Reference,
    Picture Subject,
    PageTree? Expected,
    double Scale
)
{
    /// <summary>What the clone's screenshot shows, in CSS pixels.</summary>
    public Box Bounds => new(0, 0, Subject.Width / Scale, Subject.Height / Scale);
}

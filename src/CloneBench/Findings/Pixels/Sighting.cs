using CloneBench.Common;
using CloneBench.Findings.Matching;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>What became of looking for one of the clone's texts or pictures in the reference screenshot.</summary>
/// <param name="part">The text or picture.</param>
/// <param name="sample">The part of the clone's screenshot that was looked for. Null if nothing of it can be seen.</param>
internal sealed class Sighting(PagePart part, Rect? sample)
{
    public PagePart Part => part;

    public Rect? Sample => sample;

    public bool IsFound { get; set; }

    /// <summary>How far to the right and down the reference has it. If it was not found, where its neighbours went.</summary>
    public Point Shift { get; set; }

    /// <summary>From 0 to 1, whatever the colours.</summary>
    public double Likeness { get; set; }

    /// <summary>The font in which the reference shows the text, if it is another than the clone's.</summary>
    public TextFont? Font { get; set; }

    public bool IsText => part.Kind == PagePartKind.Text;

    public Box OnReference => part.Bounds.Offset(Shift.X, Shift.Y);
}

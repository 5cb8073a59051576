using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Replay;

/// <summary>
/// Screenshots of a pane at several scroll positions, joined into one tall strip that a reference can be slid along.
/// </summary>
/// <param name="pane">The pane's part of the screen, in CSS pixels.</param>
/// <param name="scale">Image pixels per CSS pixel.</param>
internal sealed class ScrollStrip(Box pane, double scale) : IDisposable
{
    /// <summary>How far a rough clone's lines may be from their places and still draw the reference towards them.</summary>
    private const double Reach = 8;

    private readonly SortedList<int, Mat> _shots = [];

    public void Add(int top, Picture screenshot)
    {
        if (!_shots.ContainsKey(top))
            _shots.Add(top, PaneEdges.Of(screenshot, pane, scale));
    }

    /// <summary>
    /// Scroll positions at which the reference lines up better than just above and below, best first. Likeness is at most 1.
    /// </summary>
    public List<(int Top, double Likeness)> Match(Picture reference)
    {
        var (first, height) = (_shots.Keys[0], _shots.Values[0].Rows);
        // Sticky parts are the same in every shot, and would line up at any position.
        using var sticky = _shots.Values[0].Clone();
        foreach (var shot in _shots.Values)
            Cv2.Min(sticky, shot, sticky);

        using Mat strip = new(_shots.Keys[^1] - first + height, PaneEdges.Columns, MatType.CV_32FC1, Scalar.All(0)),
            moving = new(),
            scores = new();
        foreach (var (top, shot) in _shots)
        {
            using var place = strip.RowRange(top - first, top - first + height);
            Cv2.Subtract(shot, sticky, moving);
            Cv2.Max(place, moving, place);
        }

        using var sought = PaneEdges.Of(reference, pane, scale);
        Cv2.Subtract(sought, sticky, sought);
        Cv2.Max(sought, 0, sought);
        if (Cv2.CountNonZero(sought) == 0)
            return [];
        Soften(strip);
        Soften(sought);
        Cv2.MatchTemplate(strip, sought, scores, TemplateMatchModes.CCoeffNormed);
        scores.GetArray(out float[] likeness);
        bool IsPeak(int at) =>
            (at == 0 || likeness[at] > likeness[at - 1]) && (at == likeness.Length - 1 || likeness[at] >= likeness[at + 1]);
        return
        [
            .. Enumerable
                .Range(0, likeness.Length)
                .Where(IsPeak)
                .OrderByDescending(at => likeness[at])
                .Select(at => (first + at, (double)likeness[at])),
        ];
    }

    public void Dispose()
    {
        foreach (var shot in _shots.Values)
            shot.Dispose();
    }

    private static void Soften(Mat edges)
    {
        using var blurred = new Mat();
        Cv2.GaussianBlur(edges, blurred, default, sigmaX: 1, sigmaY: Reach);
        Cv2.Add(edges, blurred, edges);
    }
}

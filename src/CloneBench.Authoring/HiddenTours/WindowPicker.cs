using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Recordings;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>Picks a window near the recorded one, on the same side of every breakpoint in the recording's style sheets.</summary>
internal sealed partial class WindowPicker(VisibleRecording visible)
{
    private const double LargestChange = 0.12;
    private const double SmallestChange = 0.03;
    private const int PixelsPerEm = 16;
    private const int MaxStyleSheetBytes = 25 << 20;

    private readonly List<(string Side, double Pixels)> _breakpoints = [.. TextsOf(visible.Recording).SelectMany(BreakpointsIn)];

    public Viewport Pick(Random random)
    {
        var recorded = visible.Environment.Viewport;
        if (visible.Recording.Screenplay.Steps.Any(HasBarePosition))
            return recorded;

        // A higher window would show content below the fold, which no screenshot has shown.
        return new Viewport(
            PickLength("width", recorded.Width, largest: 1 + LargestChange, random),
            PickLength("height", recorded.Height, largest: 1, random)
        );
    }

    /// <summary>A place given in pixels alone is another place in another window.</summary>
    private static bool HasBarePosition(Step step) =>
        step.Mask?.Any(mask => mask.Target is null) == true
        || step.Actions?.Any(action =>
            action is { Do: not ActionKind.Scroll, X: not null, Target: null } or { Do: ActionKind.Drag, To: null }
        ) == true;

    /// <summary>
    /// Assets have no file endings, so all that are text are read, and so is each page for its own style elements.
    /// </summary>
    private static IEnumerable<string> TextsOf(Recording recording)
    {
        var assets = Path.Combine(recording.Folder, "assets");
        var pages = recording.Assertions.Select(assertion => Path.Combine(RecordedSnapshot.FolderOf(assertion), "dom.html"));
        return from file in pages.Concat(Directory.Exists(assets) ? Directory.GetFiles(assets) : [])
            where File.Exists(file) && new FileInfo(file).Length <= MaxStyleSheetBytes
            let bytes = Disk.ReadBytes(file, MaxStyleSheetBytes)
            where !bytes.Contains((byte)0)
            select Encoding.UTF8.GetString(bytes);
    }

    private static IEnumerable<(string Side, double Pixels)> BreakpointsIn(string css) =>
        from query in MediaQuery().Matches(css)
        from length in Length().Matches(query.Value)
        let number = double.Parse(length.Groups["number"].Value, CultureInfo.InvariantCulture)
        from side in (string[])["width", "height"]
        where query.Value.Contains(side, StringComparison.Ordinal)
        select (side, length.Groups["unit"].Value == "px" ? number : number * PixelsPerEm);

    private int PickLength(string side, int recorded, double largest, Random random)
    {
        bool CrossesBreakpoint(int length) =>
            _breakpoints.Exists(breakpoint =>
                breakpoint.Side == side && Math.Sign(breakpoint.Pixels - length) != Math.Sign(breakpoint.Pixels - recorded)
            );

        var (least, most) = ((int)(recorded * (1 - LargestChange)), Math.Min((int)(recorded * largest), Viewport.MaxSide));
        var allowed = Enumerable
            .Range(least, most - least + 1)
            .Where(length => Math.Abs(length - recorded) >= SmallestChange * recorded && !CrossesBreakpoint(length))
            .ToList();
        return allowed.Count > 0 ? allowed[random.Next(allowed.Count)] : recorded;
    }

    [GeneratedRegex(@"(?:@media|\bmedia="")[^{}>;""]*(?:>[^{}<;""]*)?", RegexOptions.NonBacktracking)]
    private static partial Regex MediaQuery();

    [GeneratedRegex(@"(?<number>[0-9]{1,6}(?:\.[0-9]{1,6})?)(?<unit>px|r?em)")]
    private static partial Regex Length();
}

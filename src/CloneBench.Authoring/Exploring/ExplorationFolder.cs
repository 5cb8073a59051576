using System.Text.RegularExpressions;
using CloneBench.Authoring.Embedding;
using CloneBench.Common;
using CloneBench.Common.Html;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Exploring;

/// <summary>The files of an exploration. Exploring again replaces them, and leaves whatever else is in the folder.</summary>
internal sealed partial class ExplorationFolder
{
    public const string FindingsFile = "findings.json";
    public const string PageFile = "index.html";

    private static readonly string[] Subfolders = ["states", "findings", "recordings"];

    private readonly string _root;

    /// <exception cref="CloneBenchException">
    /// Files that are not an exploration's would be overwritten, or the folder cannot be made.
    /// </exception>
    public ExplorationFolder(string root)
    {
        _root = root;
        if (File.Exists(root))
            throw new CloneBenchException($"{root} is a file, not a folder.");
        if (File.Exists(PathOf(FindingsFile)) && JsonFile.Load(PathOf(FindingsFile)) is var earlier && earlier.Has("moves_tried"))
        {
            var version = earlier.Integer("format_version", 1, int.MaxValue);
            FormatVersions.RequireKnown(earlier.Place, version, ExplorationReport.CurrentVersion);
        }
        else if (OwnEntries().Concat([PathOf(FindingsFile), PathOf(PageFile)]).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new CloneBenchException(
                $"{root} is not an exploration, and {taken} would be overwritten. Choose another folder."
            );
        }

        // Now, not after the budget has been spent.
        Disk.Change(root, () => Directory.CreateDirectory(root));
    }

    public static string TourPath(int number) => FormattableString.Invariant($"recordings/tour-{number:00}");

    public string PathOf(string relative) => Path.Combine(_root, relative);

    /// <summary>Replaces an earlier exploration with the walk's screenshots and screenplays.</summary>
    public void WriteWalk(ExplorationReport report, ExplorationResult walk, BrowserEnvironment environment)
    {
        Disk.Change(_root, () => OwnEntries().Where(File.Exists).ToList().ForEach(File.Delete));
        WriteReport(report);
        foreach (var (reported, state) in report.States.Zip(walk.Map.States))
            WriteScreenshot(reported.Screenshot, state.Outcome.Screenshot!);
        foreach (var (finding, found) in report.Findings.Zip(ExplorationReport.GravestFirst(walk)))
        {
            Json.Save(PathOf(finding.Screenplay), Reproduction(finding, found, environment));
            if (finding.Screenshot is { } path)
                WriteScreenshot(path, found.Screenshot!);
        }
    }

    /// <summary>Left until new tours are about to be recorded, so that an interrupted walk loses none.</summary>
    public void RemoveTours() =>
        Disk.Change(_root, () =>
            OwnEntries().Where(Directory.Exists).ToList().ForEach(tour => Directory.Delete(tour, recursive: true))
        );

    public void WriteReport(ExplorationReport report)
    {
        Json.Save(PathOf(FindingsFile), report);
        var page = new HtmlPage(
            "Exploration",
            AuthoringFiles.Read("state-tree.html"),
            AuthoringFiles.Read("state-tree.css"),
            AuthoringFiles.Read("state-tree.js"),
            report
        )
        {
            UsesTheme = false,
        };
        Disk.WriteText(PathOf(PageFile), page.Render());
    }

    // An assertion after every step lets the same time pass as when the fault was found.
    private static Screenplay Reproduction(ReportedFault finding, FoundFault found, BrowserEnvironment environment) =>
        new()
        {
            Metadata = new() { Title = finding.Title, Environment = environment },
            Steps =
            [
                .. found.MovesFromStart.SelectMany(
                    (move, index) =>
                        new[]
                        {
                            move.Step,
                            new Step
                            {
                                Type = StepType.Assert,
                                Description =
                                    index == found.MovesFromStart.Count - 1 ? $"{finding.Title}." : "The page has settled.",
                            },
                        }
                ),
            ],
        };

    // The browser's own encoding is quick and large.
    private void WriteScreenshot(string path, byte[] png)
    {
        using var picture = Picture.Decode(png, "The screenshot");
        Disk.WriteBytes(PathOf(path), picture.Pixels.ImEncode(".png", [(int)OpenCvSharp.ImwriteFlags.PngCompression, 4]));
    }

    private IEnumerable<string> OwnEntries() =>
        Subfolders
            .Select(PathOf)
            .Where(Directory.Exists)
            .SelectMany(Directory.EnumerateFileSystemEntries)
            .Where(entry => OwnName().IsMatch(Path.GetFileName(entry)));

    [GeneratedRegex(@"^(S[0-9]+\.png|F[0-9]+\.(png|json)|tour-[0-9]+)$")]
    private static partial Regex OwnName();
}

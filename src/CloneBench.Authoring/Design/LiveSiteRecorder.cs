using System.Net;
using System.Text.RegularExpressions;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Findings;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Authoring.Design;

/// <summary>
/// Records one page of a live site for measuring: whole, in three views, and then with the pointer on its main controls.
/// </summary>
/// <param name="url">The page's address, or a folder to serve.</param>
/// <param name="folder">Where the recordings go. They are needed for as long as the result is.</param>
/// <param name="browsers">The browsers to record in.</param>
internal sealed partial class LiveSiteRecorder(string url, string folder, BrowserPool browsers)
{
    private static readonly Step WholePage = new()
    {
        Type = StepType.Assert,
        Description = "The whole page is shown.",
        FullPage = true,
    };

    public async Task<DesignSystem> MeasureAsync(CancellationToken cancellation)
    {
        var desktop = new BrowserEnvironment();
        var dark = desktop with { ColorScheme = ColorScheme.Dark };
        List<Recording> recordings =
        [
            await RecordAsync("desktop", desktop, [WholePage], cancellation),
            await RecordAsync("dark", dark, [WholePage], cancellation),
            await RecordAsync("phone", desktop with { Viewport = new(390, 844) }, [WholePage], cancellation),
        ];
        var resting = RecordedDesign.Measure(recordings, cancellation: cancellation);
        var probes = Probes(resting.Main);
        var hasDarkMode = resting.Variants.Any(variant => variant is { View.Scheme: ColorScheme.Dark, Changes: [_, ..] });
        List<string> notes = [];
        try
        {
            if (probes.Count > 0)
                recordings.Add(await RecordAsync("states", desktop, probes, cancellation));
            if (probes.Count > 0 && hasDarkMode)
                recordings.Add(await RecordAsync("dark-states", dark, probes, cancellation));
        }
        catch (CloneBenchException error)
        {
            notes.Add($"Hover and focus states are missing: {error.Message}");
        }

        var design = RecordedDesign.Measure(
            recordings,
            recording => recordings.IndexOf(recording) < resting.Tours.Count,
            cancellation
        );
        return design with { Title = TitleOf(recordings[0]) ?? Site.WithoutLogin(url), Notes = [.. design.Notes, .. notes] };
    }

    private static string? TitleOf(Recording recording) =>
        TitleElement().Match(File.ReadAllText(Path.Combine(RecordedSnapshot.FolderOf(recording.Assertions[0]), "dom.html")))
            is { Success: true } title
            ? WebUtility.HtmlDecode(title.Groups[1].Value.Trim())
            : null;

    /// <summary>Nothing is pressed but a text field, and nothing is typed, so no form is sent and no link followed.</summary>
    private static List<Step> Probes(MeasuredView resting)
    {
        IEnumerable<StyledElement> Examples(ComponentKind kind, int count) =>
            resting.Components.Where(component => component.Kind == kind).Take(count).Select(component => component.Example);
        static Step[] Probe(ActionKind action, StyledElement element) =>
            [
                new()
                {
                    Type = StepType.Action,
                    Description = $"Try the {element.Kind.Noun()}.",
                    Actions =
                    [
                        new()
                        {
                            Do = action,
                            Target = new() { Selector = element.Recorded.Selector },
                        },
                    ],
                },
                new() { Type = StepType.Assert, Description = "Its state is shown." },
            ];

        var fields = Examples(ComponentKind.Input, 4)
            .SelectMany(input => input.SelfAndDescendants)
            .Where(element => ComponentKinds.IsField(element) && element.Tag is "input" or "textarea")
            .Take(1);
        IEnumerable<StyledElement> controls =
        [
            .. Examples(ComponentKind.Button, 3),
            .. Examples(ComponentKind.Link, 1),
            .. Examples(ComponentKind.NavItem, 2),
        ];
        return
        [
            .. controls.SelectMany(element => Probe(ActionKind.Hover, element)),
            .. fields.SelectMany(element => Probe(ActionKind.Click, element)),
        ];
    }

    private async Task<Recording> RecordAsync(
        string name,
        BrowserEnvironment environment,
        IReadOnlyList<Step> steps,
        CancellationToken cancellation
    )
    {
        var script = new Screenplay
        {
            Metadata = new() { Environment = environment },
            Steps = steps,
        };
        var location = new RecordingLocation(name, Path.Combine(folder, name));
        await new ScriptRecorder(url, location.Folder, script, Site.WithoutLogin(url)).RecordAsync(browsers, cancellation);
        return Recording.Load(location);
    }

    [GeneratedRegex(@"<title[^>]*>([^<]*[^<\s][^<]*)</title>", RegexOptions.NonBacktracking)]
    private static partial Regex TitleElement();
}

using System.Text.Json;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Authoring.Design;

/// <summary>Measures what is on disk: recordings of one site, or an image. It needs no browser.</summary>
internal static class RecordedDesign
{
    private const int MaxSnapshotBytes = 64 << 20;

    /// <param name="recordings">At least one.</param>
    /// <param name="counts">Whether a recording's screens count towards coverage, or only show states. All do by default.</param>
    /// <param name="cancellation">Stops between screens.</param>
    public static DesignSystem Measure(
        IReadOnlyList<Recording> recordings,
        Func<Recording, bool>? counts = null,
        CancellationToken cancellation = default
    )
    {
        List<StyledScreen> screens = [];
        List<string> notes = [];
        var tours = recordings.Select(MeasuredTour.Of).ToList();
        foreach (var (recording, tour) in recordings.Zip(tours))
            screens.AddRange(ScreensOf(recording, tour, counts?.Invoke(recording) == false ? 0 : 1, notes, cancellation));

        var title = TitleOf(recordings[0]);
        if (screens.Count == 0)
            return FromPixels(title, tours, recordings[0].Assertions.Select(assertion => assertion.ImagePath), notes);
        if (screens.Exists(screen => screen.Elements.Skip(1).All(element => element.Recorded.Tag is null)))
            notes.Add(
                "Cloning Bench's snapshots hold no shadows, gradients, gaps, border styles or letter spacing, "
                    + "and do not say where the pointer was."
            );
        notes.AddRange(
            Strangers(screens)
                .Select(name =>
                    $"{name} shares hardly any markup with {screens[0].Tour.Name}. If it is another site, measure it on its own."
                )
        );
        ThemeSwitches.SortIntoViews(screens);
        return DesignSystem.Of(title, tours, screens, notes);
    }

    public static DesignSystem MeasureImage(string path)
    {
        using var picture = Picture.Load(path);
        var environment = new BrowserEnvironment
        {
            Viewport = new(Math.Min(picture.Width, Viewport.MaxSide), Math.Min(picture.Height, Viewport.MaxSide)),
        };
        var name = Path.GetFileName(path);
        return FromPixels(
            name,
            [new MeasuredTour(name, [new Step { Type = StepType.Assert, Description = "The page is shown." }], environment)],
            [path],
            []
        );
    }

    private static List<StyledScreen> ScreensOf(
        Recording recording,
        MeasuredTour tour,
        double weight,
        List<string> notes,
        CancellationToken cancellation
    )
    {
        List<StyledScreen> screens = [];
        List<int> absent = [],
            doubtful = [];
        foreach (var assertion in recording.Assertions)
        {
            cancellation.ThrowIfCancellationRequested();
            using var screenshot = Picture.Load(assertion.ImagePath);
            var (agreeing, problem) = RecordedSnapshot.Load(assertion, screenshot, tour.Environment.DeviceScale);
            var snapshot = agreeing is { FormatVersion: not null } ? agreeing : ReadAsItStands(assertion) ?? agreeing;
            if (snapshot is not { Elements: [var first, ..] })
            {
                if (problem is null)
                    absent.Add(assertion.Number);
                else
                    notes.Add($"Left out: {problem}");
                continue;
            }

            // Only our recorder writes tags, and it takes both at one moment.
            var isSound = agreeing is not null || first.Tag is not null;
            screens.Add(new StyledScreen(snapshot, tour, assertion.StepIndex, isSound ? weight : StyledScreen.DoubtfulWeight));
            if (!isSound)
                doubtful.Add(assertion.Number);
        }

        if (absent.Count > 0)
            notes.Add($"{recording.Name}: there are no computed styles for screenshot {string.Join(", ", absent)}.");
        if (doubtful.Count > 0)
            notes.Add(
                $"{recording.Name}: the styles of screenshot {string.Join(", ", doubtful)} were taken at another moment "
                    + "than the picture, and count a quarter."
            );
        return screens;
    }

    /// <summary>
    /// For a file without a version. <see cref="RecordedSnapshot"/> drops its selectors, and all of it if the screenshot
    /// disagrees.
    /// </summary>
    private static StyleSnapshot? ReadAsItStands(Assertion assertion)
    {
        string[] extents = assertion.Step.FullPage == true ? ["full", "viewport"] : ["viewport", "full"];
        if (
            extents
                .Select(extent => Path.Combine(RecordedSnapshot.FolderOf(assertion), extent, "styles.json"))
                .FirstOrDefault(File.Exists)
            is not { } path
        )
            return null;
        try
        {
            var snapshot = JsonSerializer.Deserialize<StyleSnapshot>(Disk.ReadBytes(path, MaxSnapshotBytes), Json.Compact);
            return
                snapshot?.Elements?.All(recorded =>
                    recorded is { Role: not null, Name: not null, Selector: not null, Styles: not null }
                ) == true
                ? snapshot
                : null;
        }
        catch (Exception error) when (error is JsonException or CloneBenchException)
        {
            return null;
        }
    }

    private static DesignSystem FromPixels(
        string title,
        List<MeasuredTour> tours,
        IEnumerable<string> images,
        IReadOnlyList<string> notes
    )
    {
        var palette = new PixelColours();
        foreach (var image in images)
        {
            using var picture = Picture.Load(image);
            palette.Add(picture);
        }

        return new DesignSystem(
            title,
            tours,
            new MeasuredView(
                new ViewSettings(tours[0].Environment.Viewport.Width, tours[0].Environment.ColorScheme),
                palette.Tokens()
            ),
            [],
            notes
        );
    }

    private static string TitleOf(Recording recording) =>
        Site.ParseUrl(recording.Screenplay.Metadata.SourceUrl ?? "") is { IsLoopback: false } url
            ? url.Host
            : recording.Screenplay.Metadata.Title ?? recording.Name;

    private static IEnumerable<string> Strangers(List<StyledScreen> screens)
    {
        var markup = screens
            .GroupBy(screen => screen.Tour.Name)
            .Select(tour =>
                (
                    Name: tour.Key,
                    Selectors: tour.SelectMany(screen => screen.Elements)
                        .Select(element => element.Recorded.Selector)
                        .Where(selector => selector.AsSpan().ContainsAny('.', '#'))
                        .ToHashSet()
                )
            )
            .ToList();
        return markup
            .Skip(1)
            .Where(tour =>
                tour.Selectors.Count(markup[0].Selectors.Contains)
                < 0.05 * Math.Min(tour.Selectors.Count, markup[0].Selectors.Count)
            )
            .Select(tour => tour.Name);
    }
}

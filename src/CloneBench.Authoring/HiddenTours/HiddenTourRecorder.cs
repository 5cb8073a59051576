using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>What <see cref="HiddenTourRecorder"/> recorded.</summary>
internal sealed record RecordedHiddenTours(int Tours, AssertionCount Assertions);

/// <summary>Derives hidden tours from a recording and records them on its original.</summary>
/// <param name="Url">The original's address, or a folder to serve.</param>
/// <param name="Folder">The recording, which is not changed apart from its <c>hidden</c> folder.</param>
/// <param name="Options">How the original is visited.</param>
internal sealed record HiddenTourRecorder(string Url, string Folder, RecordOptions Options)
{
    public const int MaxTours = 50;

    /// <summary>
    /// Begins the folder name of each derived tour. Tours by other names are the user's, and are never replaced.
    /// </summary>
    private const string DerivedPrefix = "derived-";

    private const int AttemptsForEachTour = 3;

    /// <summary>
    /// Seeded afresh unless a test sets it. The seed is stored nowhere, so nobody can derive the same tours again.
    /// </summary>
    public Random Random { get; init; } = new();

    /// <summary>Replaces the tours that were derived earlier, once the new ones are complete.</summary>
    /// <exception cref="CloneBenchException">No fair tour was found. The folder is then left as it was.</exception>
    public async Task<RecordedHiddenTours> RecordAsync(int count, BrowserPool browsers, CancellationToken cancellation)
    {
        var visible = new VisibleRecording(Recording.Load(RecordingLocation.Of(Folder)));
        var windows = new WindowPicker(visible);
        await using var site = await Site.OpenAsync(Url, cancellation);
        // The dot keeps unfinished tours from being played or given to an agent.
        var drafts = Path.Combine(Folder, $".hidden-{Path.GetRandomFileName()}");
        try
        {
            var (tours, kept, unfair) = (0, 0, 0);
            for (var attempt = 0; tours < count && attempt < count * AttemptsForEachTour; attempt++)
            {
                Options.Note($"Recording hidden tour {tours + 1} of {count}.");
                var writer = RecordingWriter.Open(Path.Combine(drafts, $"{DerivedPrefix}{tours + 1}"), mayReplace: false);
                var tour = new PlannedHiddenTour(visible, windows.Pick(Random), Start: (double)(attempt % count) / count);
                var assertions = await RecordOneAsync(tour, writer, site, browsers, cancellation);
                (tours, kept, unfair) = (tours + Math.Sign(assertions.Kept), kept + assertions.Kept, unfair + assertions.Unfair);
            }

            if (tours == 0)
            {
                throw new CloneBenchException(
                    $"No hidden tour is fair: every screen showed something that {Folder} does not. "
                        + "Pass --verbose to see what. If the visible tour changed what the site holds, reset it and try again."
                );
            }

            ReplaceDerivedTours(drafts);
            return new RecordedHiddenTours(tours, new AssertionCount(kept, unfair));
        }
        finally
        {
            if (Directory.Exists(drafts))
                Disk.Change(drafts, () => Directory.Delete(drafts, recursive: true));
        }
    }

    private async Task<AssertionCount> RecordOneAsync(
        PlannedHiddenTour tour,
        RecordingWriter writer,
        Site site,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        var options = Options with { Video = false };
        await using var recording = await RecordingSession.StartAsync(
            browsers,
            site,
            writer,
            tour.Header,
            options,
            toolbarStyle: null,
            cancellation
        );
        var assertions = await new HiddenTourWalk(recording, tour.Visible, Random).WalkAsync(tour.Start, cancellation);
        await recording.LeaveAsync();
        if (assertions.Kept == 0)
        {
            writer.Discard();
            return assertions;
        }

        if (options.Revisit)
            await new SecondVisit(recording, options).FindDynamicRegionsAsync(browsers, cancellation);
        var screenplay = await recording.CloseAsync();
        writer.Finish(screenplay with { Steps = [.. screenplay.Steps.Select(step => step with { Reference = null })] });
        RemoveWhatOnlyDevelopersRead(writer.WorkFolder);
        return assertions;
    }

    /// <summary>Nobody builds a clone from a hidden tour, so it keeps only what a test needs.</summary>
    private static void RemoveWhatOnlyDevelopersRead(string tour) => Disk.Change(tour, () =>
        {
            var screenplay = ScreenplayReader.Load(Path.Combine(tour, Screenplay.FileName));
            var needed = screenplay
                .Steps.Where(step => step.Screenshot is not null)
                .SelectMany(FilesNeededBy)
                .Concat(screenplay.Steps.SelectMany(step => step.Actions ?? []).SelectMany(action => action.Files ?? []))
                .Append(Screenplay.FileName);
            var unneeded = Directory
                .GetFiles(tour, "*", SearchOption.AllDirectories)
                .Select(Path.GetFullPath)
                .Except(needed.Select(file => Path.GetFullPath(Path.Combine(tour, file))));
            foreach (var file in unneeded)
                File.Delete(file);
            foreach (var folder in Directory.GetDirectories(tour, "*", SearchOption.AllDirectories).OrderDescending())
            {
                if (!Directory.EnumerateFileSystemEntries(folder).Any())
                    Directory.Delete(folder);
            }
        });

    private static string[] FilesNeededBy(Step assertion) =>
        [
            assertion.Screenshot!,
            $"{Path.GetDirectoryName(assertion.Screenshot)}/{(assertion.FullPage == true ? "full" : "viewport")}/styles.json",
        ];

    private void ReplaceDerivedTours(string drafts)
    {
        var hidden = HiddenTourFolder.Of(Folder);
        Disk.Change(hidden, () =>
        {
            foreach (var old in Directory.CreateDirectory(hidden).GetDirectories($"{DerivedPrefix}*"))
                old.Delete(recursive: true);
            foreach (var tour in Directory.GetDirectories(drafts))
                Directory.Move(tour, Path.Combine(hidden, Path.GetFileName(tour)));
        });
    }

    /// <summary>
    /// What is decided about a tour before it begins. <paramref name="Start"/> is for <see cref="HiddenTourWalk"/>.
    /// </summary>
    private sealed record PlannedHiddenTour(VisibleRecording Visible, Viewport Window, double Start)
    {
        public Screenplay Header =>
            new()
            {
                Metadata = new ScreenplayMetadata
                {
                    Title = $"A hidden tour of {Visible.Recording.Name}",
                    SourceUrl = Visible.Recording.Screenplay.Metadata.SourceUrl,
                    Environment = Visible.Environment with { Viewport = Window },
                },
                Steps = [],
            };
    }
}

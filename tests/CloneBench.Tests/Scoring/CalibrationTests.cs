using System.Collections.Concurrent;
using CloneBench.Imaging;
using CloneBench.Scoring;
using OpenCvSharp;
using Xunit.Abstractions;

namespace CloneBench.Tests.Scoring;

/// <summary>Fidelity and interaction on real pages. The tables in docs/scores.md are what these tests print.</summary>
public sealed class CalibrationTests(ITestOutputHelper output)
{
    private static readonly ConcurrentDictionary<(string Page, string Subject), (double Fidelity, double Ssim)> Measured = new();

    private static readonly Row[] Table =
    [
        Pixels("identical", 1, 1, page => DamagedPictures.Moved(page, 0)),
        Pixels("moved 2 px right and down", 0.85, 0.99, page => DamagedPictures.Moved(page, 2)),
        Pixels("moved 8 px", 0.6, 0.92, page => DamagedPictures.Moved(page, 8)),
        Pixels("saved as JPEG, quality 90", 0.85, 0.99, DamagedPictures.Jpeg),
        Pixels("red and blue swapped", 0.5, 0.9, DamagedPictures.Swapped),
        Pixels("greyscale", 0.5, 0.85, DamagedPictures.Grey),
        Css("another font", 0.5, 0.85, "serif"),
        Css("every part a little off", 0.45, 0.7, PageFaultKinds.SlightlyOff),
        Pixels("a 400 px gap near the top", 0.45, 0.75, page => DamagedPictures.WithGap(page, top: 64, height: 400)),
        Css("other words", 0.2, 0.7, "lorem"),
        Css("grey bars for text", 0, 0.5, "bars"),
        Css("each word five times over", 0, 0.5, "echo"),
        Css("rough clone", 0.1, 0.35, PageFaultKinds.Rough),
        Pixels("a twentieth of the contrast", 0, 0.2, DamagedPictures.Faint),
        Pixels("upside down", 0, 0.35, DamagedPictures.UpsideDown),
        new("the next page of the six", 0, 0.12, specimen => specimen.Next.PageAsync()),
        Css("backgrounds alone", 0, 0.2, "backgrounds"),
        Css("backgrounds and grey bars", 0, 0.2, "backgrounds bars"),
        Css("backgrounds and a texture", 0, 0.05, "backgrounds texture"),
        Css("backgrounds and filler text", 0, 0.1, "backgrounds prose"),
        Pixels("blurred, sigma 8", 0, 0.35, DamagedPictures.Blurred),
        Pixels("noise", 0, 0.05, page => DrawnPictures.Noise(page.Width, page.Height, seed: 1)),
        Pixels("blank white", 0, 0.05, page => DrawnPictures.Flat(Scalar.White, page.Width, page.Height)),
        Pixels("blank, the page's mean colour", 0, 0.05, page => DrawnPictures.Flat(page.Pixels.Mean(), page.Width, page.Height)),
    ];

    [Fact]
    public async Task Each_kind_of_damage_scores_within_its_range_on_every_page()
    {
        List<string> misses = [];
        foreach (var row in Table)
        {
            List<(double Fidelity, double Ssim)> scores = [];
            foreach (var specimen in CalibrationPage.All)
                scores.Add(await MeasureAsync(specimen, row.Name, () => row.Subject(specimen)));
            var cells = Cells(scores.Select(score => score.Fidelity));
            output.WriteLine(
                $"| {row.Name} | {cells} | {scores.Min(score => score.Ssim):F2} to {scores.Max(score => score.Ssim):F2} |"
            );
            if (scores.Any(score => score.Fidelity < row.Least || score.Fidelity > row.Most))
                misses.Add($"{row.Name}: {cells}, not {row.Least} to {row.Most}");
        }

        Assert.True(misses.Count == 0, string.Join('\n', misses));
    }

    [Theory]
    [MemberData(nameof(CalibrationPage.Names), MemberType = typeof(CalibrationPage))]
    public async Task Each_repair_of_a_rough_clone_raises_fidelity(string name)
    {
        var (specimen, steps) = (CalibrationPage.Named(name), new List<(double Fidelity, double Ssim)>());
        foreach (var faults in PageFaultKinds.Repairs)
            steps.Add(await MeasureAsync(specimen, faults));
        output.WriteLine($"| {name} | {Cells(steps.Select(step => step.Fidelity))} |");
        output.WriteLine($"| {name}, SSIM | {Cells(steps.Select(step => step.Ssim))} |");

        AssertRising(steps.Select(step => step.Fidelity));
        foreach (var faults in PageFaultKinds.OtherFirstRepairs)
            AssertRising([await FidelityAsync(specimen, PageFaultKinds.Rough), await FidelityAsync(specimen, faults)], faults);
    }

    [Theory]
    [MemberData(nameof(CalibrationPage.Names), MemberType = typeof(CalibrationPage))]
    public async Task A_rough_clone_beats_other_pages_fillers_and_itself_with_less_of_the_content(string name)
    {
        var specimen = CalibrationPage.Named(name);
        var rough = await FidelityAsync(specimen, PageFaultKinds.Rough);

        foreach (var other in CalibrationPage.All.Where(other => other != specimen))
            AssertRising([(await MeasureAsync(specimen, other.Name, () => other.PageAsync())).Fidelity, rough], other.Name);
        foreach (
            var faults in (string[])
                [.. PageFaultKinds.Fillers, "backgrounds", $"{PageFaultKinds.Rough} hide3", $"{PageFaultKinds.Rough} lorem"]
        )
            AssertRising([await FidelityAsync(specimen, faults), rough], faults);
    }

    [Theory]
    [MemberData(nameof(CalibrationPage.Names), MemberType = typeof(CalibrationPage))]
    public async Task Fidelity_falls_as_a_page_moves_further(string name)
    {
        using var page = await CalibrationPage.Named(name).PageAsync();

        AssertRising(
            new[] { 200, 128, 64, 32, 16, 8, 4, 2, 1, 0 }.Select(pixels =>
            {
                using var moved = DamagedPictures.Moved(page, pixels);
                using var result = ImageComparison.Of(page, moved);
                return result.Fidelity;
            })
        );
    }

    [Theory]
    [MemberData(nameof(CalibrationPage.Names), MemberType = typeof(CalibrationPage))]
    public async Task A_dead_menu_tooltip_or_tab_scores_under_a_half_and_under_one_that_works(string name)
    {
        var specimen = CalibrationPage.Named(name);
        using Picture before = await specimen.BeforeAsync(),
            after = await specimen.AfterAsync();
        using var litOnly = await specimen.AfterAsync("dead");
        using Picture serifBefore = await specimen.BeforeAsync("serif"),
            serifAfter = await specimen.AfterAsync("serif");
        using Picture farBefore = DamagedPictures.Moved(before, 50),
            farAfter = DamagedPictures.Moved(after, 50);

        double Interaction(Picture? previous, Picture subject)
        {
            using var result = ImageComparison.Of(
                after,
                subject,
                new() { PreviousReference = before, PreviousSubject = previous }
            );
            return result.Interaction!.Value;
        }

        double[] dead =
        [
            Interaction(before, before),
            Interaction(before, litOnly),
            Interaction(serifBefore, serifBefore),
            Interaction(farBefore, farBefore),
        ];
        double[] working = [Interaction(before, after), Interaction(serifBefore, serifAfter), Interaction(farBefore, farAfter)];
        output.WriteLine($"| {name} | {Cells([.. working, .. dead])} |");

        Assert.All([.. dead, Interaction(null, before)], score => Assert.InRange(score, 0, 0.25));
        AssertRising([dead[3], working[2], working[1], working[0]]);
        Assert.Equal(1, working[0]);
    }

    [Fact]
    public async Task A_scores_bits_do_not_depend_on_how_many_threads_opencv_has()
    {
        var specimen = CalibrationPage.Named("chat");
        using Picture before = await specimen.BeforeAsync(),
            page = await specimen.AfterAsync();
        using var rough = await specimen.PageAsync(PageFaultKinds.Rough);
        var usual = Cv2.GetNumThreads();
        try
        {
            Assert.Single(
                new[] { 1, 2, 7 }
                    .Select(threads =>
                    {
                        Cv2.SetNumThreads(threads);
                        using var result = ImageComparison.Of(
                            page,
                            rough,
                            new() { PreviousReference = before, PreviousSubject = before }
                        );
                        return (result.Ssim, result.Fidelity, result.Interaction);
                    })
                    .Distinct()
            );
        }
        finally
        {
            Cv2.SetNumThreads(usual);
        }
    }

    private static Row Css(string name, double least, double most, string faults) =>
        new(name, least, most, specimen => specimen.PageAsync(faults));

    private static Row Pixels(string name, double least, double most, Func<Picture, Picture> spoil) =>
        new(name, least, most, async specimen =>
        {
            using var page = await specimen.PageAsync();
            return spoil(page);
        });

    private static async Task<double> FidelityAsync(CalibrationPage specimen, string faults) =>
        (await MeasureAsync(specimen, faults)).Fidelity;

    private static Task<(double Fidelity, double Ssim)> MeasureAsync(CalibrationPage specimen, string faults) =>
        MeasureAsync(specimen, faults, () => specimen.PageAsync(faults));

    private static async Task<(double Fidelity, double Ssim)> MeasureAsync(
        CalibrationPage specimen,
        string name,
        Func<Task<Picture>> make
    )
    {
        if (Measured.TryGetValue((specimen.Name, name), out var known))
            return known;
        using Picture reference = await specimen.PageAsync(),
            subject = await make();
        using var result = ImageComparison.Of(reference, subject);
        return Measured[(specimen.Name, name)] = (result.Fidelity, result.Ssim);
    }

    private static void AssertRising(IEnumerable<double> scores, string what = "Scores")
    {
        double[] all = [.. scores];
        Assert.True(all.Zip(all.Skip(1)).All(pair => pair.First < pair.Second), $"{what}: {string.Join(", ", all)} do not rise.");
    }

    private static string Cells(IEnumerable<double> scores) => string.Join(" | ", scores.Select(score => $"{score:F2}"));

    private sealed record Row(string Name, double Least, double Most, Func<CalibrationPage, Task<Picture>> Subject);
}

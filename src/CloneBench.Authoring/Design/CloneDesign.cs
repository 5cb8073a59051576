using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Imaging;
using CloneBench.Replay;
using CloneBench.Serving;

namespace CloneBench.Authoring.Design;

/// <summary>Measures a clone by taking it through the reference's tours.</summary>
internal static class CloneDesign
{
    /// <exception cref="CloneBenchException">The clone showed nothing at all.</exception>
    public static async Task<DesignSystem> MeasureAsync(
        DesignSystem reference,
        string url,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        await using var site = await Site.OpenAsync(url, cancellation);
        url = Site.WithoutLogin(url);
        List<StyledScreen> screens = [];
        List<string> problems = [];
        var palette = new PixelColours();
        foreach (var tour in reference.Tours)
        {
            await using var session = await BrowserSession.OpenAsync(
                browsers,
                new SessionOptions(tour.Environment) { Login = site.Login },
                cancellation
            );
            StyleSnapshot? snapshot = null;
            var replayer = new Replayer(
                session,
                new ReplayOptions(new UrlMap(site.Url, tour.Recording?.Screenplay.Metadata.SourceUrl))
                {
                    Recording = tour.Recording,
                    Inspect = async (index, _) =>
                        snapshot = await StyleSnapshot.TakeAsync(session.Tab, viewportOnly: tour.Steps[index].FullPage != true),
                }
            );
            await foreach (var step in replayer.PlayAsync(tour.Steps, cancellation))
            {
                if (step is { Status: StepStatus.Failed, PageLost: true } && screens.Count == 0)
                    throw new CloneBenchException($"Nothing could be measured at {url}: {step.Problem}");
                if (step.Status == StepStatus.Failed || step is { Status: StepStatus.Skipped, PageLost: false })
                    problems.Add(
                        $"{tour.Name}, step {step.Index + 1}, was not done on the clone, so later screens may differ: "
                            + $"{step.Problem}"
                    );
                if (step.Screenshot is not { } png || snapshot is null)
                    continue;

                var twin = reference
                    .Views.SelectMany(view => view.Screens)
                    .FirstOrDefault(screen => screen.Tour == tour && screen.StepIndex == step.Index);
                var measured = new StyledScreen(snapshot, tour, step.Index, twin?.Weight == 0 ? 0 : 1);
                // A clone whose theme switch does nothing is still compared with the theme that it should show.
                measured.View = twin?.View ?? measured.View;
                screens.Add(measured);
                if (reference.Main.IsApproximate)
                {
                    using var picture = Picture.Decode(png, "The screenshot");
                    palette.Add(picture);
                }
            }
        }

        if (screens.Count == 0)
            throw new CloneBenchException($"Nothing could be measured at {url}. {problems.FirstOrDefault()}".TrimEnd());
        return reference.Main.IsApproximate
            ? new DesignSystem(url, reference.Tours, new MeasuredView(reference.Main.View, palette.Tokens()), [], problems)
            : DesignSystem.Of(url, reference.Tours, screens, problems);
    }
}

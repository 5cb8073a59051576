using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;

namespace CloneBench.Replay;

/// <summary>How far a pane is scrolled down, how far it can be, and the part of the screen that it fills.</summary>
internal sealed record PaneState(int Top, int MaxTop, Box Box);

/// <summary>The window or an inner pane, which can be searched for the position that a reference screenshot shows.</summary>
/// <param name="session">The page.</param>
/// <param name="settler">Lets it react.</param>
/// <param name="index">A found element of the main frame that is the pane or lies in it. Null for the main pane.</param>
internal sealed class ScrollPane(BrowserSession session, Settler settler, int? index)
{
    /// <summary>The share of its height by which a pane moves on. Screenshots overlap by the rest, for sticky headers.</summary>
    public const double Stride = 0.7;

    private const int MaxScreens = 30;
    private const int Finalists = 3;

    /// <summary>A likeness that only the same content reaches, so that the rest of the page need not be seen.</summary>
    private const double Certain = 0.93;

    /// <summary>Under this likeness nothing lines up.</summary>
    private const double Chance = 0.1;

    private double Scale => session.Options.Environment.DeviceScale;

    /// <summary>The index of the pane with this name. Null if no name is given, or no pane fits it, which is noted.</summary>
    public static async Task<int?> FindAsync(BrowserSession session, string? name)
    {
        if (string.IsNullOrWhiteSpace(name))
            return null;
        var found = await session.Page.MainFrame.CallAsync<int?>("findPane", name);
        if (found is null)
            session.Log.Note($"scroll: no \"{name}\" on this page scrolls on its own, so the page was scrolled in its place.");
        return found;
    }

    public async Task<PaneState> MeasureAsync() =>
        await session.Page.MainFrame.CallAsync<PaneState>("measurePane", new { index })
        ?? throw new StepFailedException("This page cannot be scrolled.");

    /// <summary>Returns where the pane came to stand.</summary>
    public async Task<int> ScrollAsync(int top, CancellationToken cancellation)
    {
        await session.Page.MainFrame.CallAsync("scroll", new { index, Y = top });
        await settler.CatchUpAsync(cancellation);
        return (await MeasureAsync()).Top;
    }

    public async Task<Picture> ShootAsync(CancellationToken cancellation) =>
        Picture.Decode(await new Camera(session, settler).GlanceAsync(cancellation), "The clone's screenshot");

    /// <summary>
    /// The position in a range that best lines up with the reference, if any does. It leaves the pane anywhere.
    /// </summary>
    public async Task<int?> SearchAsync(Picture reference, int from, int to, CancellationToken cancellation)
    {
        var pane = await MeasureAsync();
        if (!PaneEdges.CanBeRead(reference, pane.Box, Scale))
            return null;

        using var strip = new ScrollStrip(pane.Box, Scale);
        List<(int Top, double Likeness)> matches = [];
        bool IsCertain() => matches is [{ Likeness: >= Certain }, ..];

        // Upwards when the page stands at the far end, because the place is most often near.
        var stride = (int)(pane.Box.Height * Stride) * (to == pane.Top ? -1 : 1);
        var next = stride < 0 ? to : from;
        int? last = null;
        for (var screen = 0; screen < MaxScreens && !IsCertain(); screen++)
        {
            var top = await ScrollAsync(next, cancellation);
            var mayLoadMore = top == last && stride > 0 && top < to;
            if (mayLoadMore)
                top = await AwaitMoreAsync(next, cancellation);
            if (top == last)
                break;
            using var screenshot = await ShootAsync(cancellation);
            strip.Add(top, screenshot);
            matches = screen == 0 ? [] : strip.Match(reference);
            (last, next) = (top, Math.Clamp(top + stride, from, Math.Max(from, to)));
        }

        var plausible = matches.Where(match => match.Likeness >= Chance).Select(match => match.Top);
        return plausible.Take(IsCertain() ? 1 : Finalists).ToList() switch
        {
            [] => null,
            [var only] => only,
            var finalists => await BestOfAsync(finalists, reference, cancellation),
        };
    }

    private async Task<int> BestOfAsync(List<int> tops, Picture reference, CancellationToken cancellation)
    {
        List<(int Top, double Fidelity)> scored = [];
        foreach (var top in tops)
        {
            await ScrollAsync(top, cancellation);
            using var screenshot = await ShootAsync(cancellation);
            scored.Add((top, PageScores.Of(reference, screenshot, new CompareOptions { DeviceScale = Scale }).Fidelity));
        }

        return scored.MaxBy(finalist => finalist.Fidelity).Top;
    }

    // A feed loads more a moment after its end has come into view.
    private async Task<int> AwaitMoreAsync(int top, CancellationToken cancellation)
    {
        await settler.AfterActionAsync(cancellation);
        await settler.AfterActionAsync(cancellation);
        return await ScrollAsync(top, cancellation);
    }
}

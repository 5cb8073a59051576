using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Serving;

namespace CloneBench.Integrity;

/// <summary>How a clone is visited: as the test itself visited it.</summary>
internal sealed record ProbeSetup(Recording Recording, Site Site, BrowserPool Browsers, SessionOptions Session, bool Confine)
{
    public double Scale => Session.Environment.DeviceScale;
}

/// <summary>A screenshot from a probe, with what the page held.</summary>
internal sealed record ProbeCapture(byte[] Png, DrawnPage Page, IReadOnlyList<LiveText> Texts);

/// <summary>
/// A fresh visit to the clone, for a behaviour probe. A step that fails is no evidence of anything, so the visit just goes on.
/// </summary>
internal sealed class ProbeVisit : IAsyncDisposable
{
    private readonly BrowserSession _session;
    private readonly Replayer _replayer;
    private readonly CancellationToken _cancellation;
    private DrawnPage? _inspected;

    private ProbeVisit(BrowserSession session, ProbeSetup setup, CancellationToken cancellation)
    {
        (_session, _cancellation) = (session, cancellation);
        var urls = new UrlMap(setup.Site.Url, setup.Recording.Screenplay.Metadata.SourceUrl);
        _replayer = new Replayer(
            session,
            new ReplayOptions(urls) { Recording = setup.Recording, Inspect = async (_, _) => _inspected = await ReadPageAsync() }
        );
    }

    public Box Window => new(0, 0, _session.Tab.Viewport.Width, _session.Tab.Viewport.Height);

    public static async Task<ProbeVisit> OpenAsync(ProbeSetup setup, CancellationToken cancellation)
    {
        var visit = new ProbeVisit(
            await BrowserSession.OpenAsync(setup.Browsers, setup.Session, cancellation),
            setup,
            cancellation
        );
        if (setup.Confine)
            await new Confinement(visit._session, setup.Site.Url, onBlocked: null).StartAsync();
        return visit;
    }

    /// <summary>Plays a step. Returns its capture if it is an assertion and could be captured.</summary>
    public async Task<ProbeCapture?> PlayAsync(int stepIndex, Step step)
    {
        var played = await _replayer.PlayAsync(stepIndex, step, _cancellation);
        if (played.Screenshot is not { } png || _inspected is not { } page)
            return null;
        return new ProbeCapture(
            png,
            page,
            page.TextsOn(step.FullPage == true ? Window with { Height = Viewport.MaxSide } : Window)
        );
    }

    /// <summary>Does an action in the place of a step. With none, it only opens the site if that has not been done.</summary>
    public Task DoAsync(int stepIndex, params StepAction[] actions) =>
        PlayAsync(
            stepIndex,
            new Step
            {
                Type = StepType.Action,
                Description = "",
                Actions = actions,
            }
        );

    /// <summary>Every text that is laid out, on the screen or off it. Null if the page has hung or crashed.</summary>
    public async Task<IReadOnlyList<LiveText>?> ReadAllTextsAsync()
    {
        try
        {
            return (await _session.WatchAsync(ReadPageAsync(), _cancellation)).TextsOn(Window.Inflate(Viewport.MaxSide));
        }
        catch (Exception error) when (error is PageLostException || BrowserFault.Is(error))
        {
            VerboseLog.Write($"A behaviour probe lost its page: {error.Message}");
            return null;
        }
    }

    /// <summary>Whether the page has this very control, with nothing over it.</summary>
    public async Task<bool> CanClickAsync(Target target)
    {
        var finder = new TargetFinder(_session, new Settler(_session), onOriginal: false);
        try
        {
            var found = await _session.WatchAsync(finder.LookAsync(target, TargetPurpose.Point), _cancellation);
            return found is { Sure: true, IsGuess: false, Cover: null, Disabled: false };
        }
        catch (Exception error) when (error is PageLostException || BrowserFault.Is(error))
        {
            VerboseLog.Write($"A behaviour probe lost its page: {error.Message}");
            return false;
        }
    }

    public ValueTask DisposeAsync() => _session.DisposeAsync();

    private async Task<DrawnPage> ReadPageAsync()
    {
        await using var renderers = await RendererSessions.OfAsync(_session.Tab);
        return await renderers.ReadAsync();
    }
}

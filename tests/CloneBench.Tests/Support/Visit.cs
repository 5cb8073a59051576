using CloneBench.Browsing;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Serving;
using OpenCvSharp;

namespace CloneBench.Tests.Support;

/// <summary>A site open in the real engine, for a test to act on step by step and look into.</summary>
internal sealed class Visit(BrowserSession session, Site site, Replayer replayer) : IAsyncDisposable
{
    private TestSite? _ownSite;
    private int _steps;

    public BrowserSession Session => session;

    /// <summary>The page opens with the first step. The viewport is 640×400 unless the options say otherwise.</summary>
    public static async Task<Visit> ToAsync(string urlOrFolder, SessionOptions? options = null)
    {
        var site = await Site.OpenAsync(urlOrFolder, CancellationToken.None);
        options ??= new SessionOptions(new BrowserEnvironment { Viewport = new(640, 400) });
        var session = await BrowserSession.OpenAsync(Engine.Browsers, options, CancellationToken.None);
        return new Visit(session, site, new Replayer(session, new ReplayOptions(new UrlMap(site.Url, null))));
    }

    public static async Task<Visit> ToPageAsync(string html, SessionOptions? options = null)
    {
        var own = await TestSite.StartAsync(html);
        var visit = await ToAsync(own.Url, options);
        visit._ownSite = own;
        return visit;
    }

    /// <summary>Plays actions, given as JSON objects with commas between, and returns the step whatever became of it.</summary>
    public Task<ReplayedStep> TryAsync(string actions) => PlayAsync($$"""{ "type": "action", "actions": [{{actions}}] }""");

    /// <summary>As <see cref="TryAsync"/>, and the step must complete.</summary>
    public async Task<ReplayedStep> DoAsync(string actions) => Completed(await TryAsync(actions));

    /// <summary>Plays an assert step, which must complete.</summary>
    public async Task<ReplayedStep> CaptureAsync(bool fullPage = false) =>
        Completed(await PlayAsync($$"""{ "type": "assert", "full_page": "{{fullPage}}" }"""));

    public async Task<Picture> PictureAsync(bool fullPage = false) =>
        Picture.Decode((await CaptureAsync(fullPage)).Screenshot, "screenshot");

    /// <summary>The colour of one pixel of a new screenshot, as <c>#rrggbb</c>.</summary>
    public async Task<string> ColourAtAsync(int x, int y)
    {
        using var picture = await PictureAsync();
        var (blue, green, red) = picture.Pixels.At<Vec3b>(y, x);
        return $"#{red:x2}{green:x2}{blue:x2}";
    }

    public Task<ReplayedStep> PlayAsync(string step) => PlayAsync(Engine.Script($$"""{ "steps": [{{step}}] }""").Steps[0]);

    public Task<ReplayedStep> PlayAsync(Step step) => replayer.PlayAsync(_steps++, step, CancellationToken.None);

    /// <summary>The value of a JavaScript expression on the page, as text.</summary>
    public Task<string> ReadAsync(string expression) => session.Page.EvaluateAsync<string>($"String({expression})");

    public async ValueTask DisposeAsync()
    {
        await session.DisposeAsync();
        await site.DisposeAsync();
        if (_ownSite is not null)
            await _ownSite.DisposeAsync();
    }

    private static ReplayedStep Completed(ReplayedStep step)
    {
        Assert.True(step.Status == StepStatus.Completed, step.Problem);
        return step;
    }
}

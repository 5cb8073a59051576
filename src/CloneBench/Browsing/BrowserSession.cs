using System.Diagnostics;
using CloneBench.Recordings;
using CloneBench.Serving;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

internal sealed record SessionOptions(BrowserEnvironment Environment)
{
    /// <summary>How long a page may leave the browser's questions unanswered before it counts as hung.</summary>
    public TimeSpan HangLimit { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>A Playwright storage-state file to start from.</summary>
    public string? StorageState { get; init; }

    /// <summary>What to answer if the site asks for HTTP authentication.</summary>
    public HttpLogin? Login { get; init; }

    /// <summary>Whether pages tell a recorder of the passwords that are typed into them.</summary>
    public bool Recording { get; init; }

    /// <summary>Page scripts to run after the library's own, in the same scope.</summary>
    public string? ExtraScripts { get; init; }

    /// <summary>Set where a person browses in a window: the CSS of the recorder's toolbar.</summary>
    public string? ToolbarStyle { get; init; }
}

/// <summary>One visit to a site, in a browser context of its own with a pinned clock, locale and random numbers.</summary>
internal sealed class BrowserSession : IAsyncDisposable
{
    private static readonly DateTimeOffset UsualClock = new(2026, 1, 15, 12, 0, 0, TimeSpan.Zero);
    private static readonly TimeSpan OpeningLimit = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan WorkLimit = TimeSpan.FromMinutes(3);

    private IAsyncDisposable? _moment;
    private int _moments;

    private BrowserSession(IBrowserContext context, SessionOptions options)
    {
        (Context, Options) = (context, options);
        Log = new PageLog(context);
        Requests = new RequestTracker(context, Log, options.Environment.IsFirstCaptureVersion);
        Tabs = new TabSet(context, options.Environment, Log);
        context.Dialog += (_, dialog) =>
        {
            Log.Note($"Accepted the {dialog.Type} dialog \"{dialog.Message}\".");
            _ = dialog.AcceptAsync(dialog.DefaultValue).ContinueWith(accepted => accepted.Exception, TaskScheduler.Default);
        };
    }

    public IBrowserContext Context { get; }

    public SessionOptions Options { get; }

    public PageLog Log { get; }

    public RequestTracker Requests { get; }

    public TabSet Tabs { get; }

    public Tab Tab => Tabs.Front;

    public IPage Page => Tab.Page;

    /// <summary>Milliseconds that have passed by the page's clock. Only the settler moves it.</summary>
    public long Elapsed { get; set; }

    /// <summary>What <see cref="Elapsed"/> was when the last action ended.</summary>
    public long LastActionAt { get; set; }

    /// <summary>The kinds of waits for a socket or a worker that were in vain, and are not tried again on later pages.</summary>
    public HashSet<string> SilentKinds { get; } = [];

    public static async Task<BrowserSession> OpenAsync(BrowserPool pool, SessionOptions options, CancellationToken cancellation)
    {
        var environment = options.Environment;
        environment.Viewport.RequireWithinLimits(environment.DeviceScale);
        var state = options.StorageState is { } file ? StorageStateFile.Read(file) : null;
        var starting = pool.GetAsync(LaunchKind.For(environment, window: options.ToolbarStyle is not null));
        var scripts = ScriptsFor(options);
        var browser = await starting.WaitAsync(cancellation);
        IBrowserContext? context = null;
        async Task<BrowserSession> StartAsync()
        {
            var own = context = await browser.NewContextAsync(
                new(ContextOptions(environment, browser.Version))
                {
                    StorageState = state,
                    HttpCredentials = CredentialsOf(options.Login),
                }
            );
            var session = new BrowserSession(own, options);
            await own.AddInitScriptAsync(scripts);
            await session.Tabs.OpenFirstAsync();
            return session;
        }

        // Playwright waits for a new page without a limit. Nothing of the site has run yet, so a second try is safe.
        for (var isLastTry = false; ; isLastTry = true)
        {
            try
            {
                return await StartAsync().WaitAsync(OpeningLimit, cancellation);
            }
            catch (Exception error) when (BrowserFault.Is(error))
            {
                await CloseAsync(context);
                var with = state is not null && context is null ? $" with the storage state in {options.StorageState}" : "";
                if (isLastTry || error is not TimeoutException)
                    throw new CloneBenchException(
                        $"The browser could not open a page{with}: {BrowserFault.Describe(error)}.",
                        error
                    );
            }
        }
    }

    /// <summary>Call before anything that may open a document, so that its clock and random numbers carry on from here.</summary>
    public async Task MarkMomentAsync()
    {
        // The browser takes both in this order, so no document opens without a moment.
        var adding = Context.AddInitScriptAsync(PageScript.Moment(Elapsed, seed: _moments++));
        await Task.WhenAll(adding, _moment?.DisposeAsync().AsTask() ?? Task.CompletedTask);
        _moment = await adding;
    }

    /// <summary>Waits for work on the page, and throws <see cref="PageLostException"/> if the page hangs or crashes.</summary>
    public async Task<T> WatchAsync<T>(Task<T> work, CancellationToken cancellation)
    {
        async Task<bool> EndsWithin(Task task, TimeSpan limit)
        {
            await task.WaitAsync(limit, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            return task.IsCompleted;
        }

        var time = Stopwatch.StartNew();
        while (!await EndsWithin(work, TimeSpan.FromSeconds(1)) && !Tabs.HasCrashed)
        {
            var answer = Tab.SendAsync("Runtime.evaluate", new() { ["expression"] = "0" }).UnlessPageIsGone();
            if (!await EndsWithin(Task.WhenAny(work, answer, Tabs.Crash), Options.HangLimit) || time.Elapsed > WorkLimit)
                throw new PageLostException(
                    $"{Page.Url} stopped responding. A script may be in an endless loop, or the server may hang."
                );
        }

        if (Tabs.HasCrashed || Context.Browser?.IsConnected == false)
            throw new PageLostException("The browser's tab crashed. The page may have run out of memory.");
        return await work;
    }

    public async ValueTask DisposeAsync() => await CloseAsync(Context);

    private static async Task CloseAsync(IBrowserContext? context)
    {
        if (context is not null)
            await context.CloseAsync().WaitAsync(TimeSpan.FromSeconds(10)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static string ScriptsFor(SessionOptions options)
    {
        var settings = new
        {
            Epoch = (options.Environment.Clock ?? UsualClock).ToUnixTimeMilliseconds(),
            options.Environment.CaptureVersion,
            options.Recording,
            options.ToolbarStyle,
        };
        return PageScript.Bundle(settings, options.ExtraScripts);
    }

    private static HttpCredentials? CredentialsOf(HttpLogin? login) =>
        login is null
            ? null
            : new()
            {
                Username = login.User,
                Password = login.Password,
                Origin = login.Origin,
            };

    private static BrowserNewContextOptions ContextOptions(BrowserEnvironment environment, string version) =>
        new()
        {
            ViewportSize = new() { Width = environment.Viewport.Width, Height = environment.Viewport.Height },
            DeviceScaleFactor = (float)environment.DeviceScale,
            IsMobile = environment.Mobile,
            HasTouch = environment.Mobile,
            Locale = environment.Locale,
            TimezoneId = environment.TimeZone,
            ColorScheme =
                environment.ColorScheme == Recordings.ColorScheme.Dark
                    ? Microsoft.Playwright.ColorScheme.Dark
                    : Microsoft.Playwright.ColorScheme.Light,
            // The same on every machine, with or without a window: pages draw Ctrl or ⌘ by it.
            UserAgent =
                $"Mozilla/5.0 ({(environment.Mobile ? "Linux; Android 10; K" : "X11; Linux x86_64")}) AppleWebKit/537.36 "
                + $"(KHTML, like Gecko) Chrome/{version.Split('.')[0]}.0.0.0 "
                + $"{(environment.Mobile ? "Mobile " : "")}Safari/537.36",
            AcceptDownloads = false,
        };
}

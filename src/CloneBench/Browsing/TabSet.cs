using System.Threading.Channels;
using CloneBench.Recordings;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>
/// Follows the user's eye: a pop-up or a new tab comes to the front, and closing it goes back to the one before.
/// </summary>
internal sealed class TabSet(IBrowserContext context, BrowserEnvironment environment, PageLog log)
{
    private const int MaxTabs = 8;

    private static readonly TimeSpan OpeningLimit = TimeSpan.FromSeconds(5);

    private readonly List<Tab> _tabs = [];
    private readonly Channel<IPage> _opened = Channel.CreateUnbounded<IPage>();
    private readonly TaskCompletionSource _crash = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _announced;

    public Tab Front => _tabs.LastOrDefault(tab => !tab.Page.IsClosed) ?? throw new PageLostException("The page was closed.");

    public int Count => _tabs.Count(tab => !tab.Page.IsClosed);

    /// <summary>Set once a tab has crashed.</summary>
    public bool HasCrashed => Crash.IsCompleted;

    /// <summary>Completes when a tab crashes. What was asked of that tab is then never answered.</summary>
    public Task Crash => _crash.Task;

    public async Task OpenFirstAsync()
    {
        await AddAsync(await context.NewPageAsync());
        context.Page += (_, page) => _opened.Writer.TryWrite(page);
    }

    /// <summary>Brings any tab that the page has opened to the front, and says whether there was one.</summary>
    public async Task<bool> FollowPopUpAsync(CancellationToken cancellation)
    {
        if (Interlocked.Exchange(ref _announced, 0) > 0)
        {
            Task arrival = _opened.Reader.WaitToReadAsync(cancellation).AsTask().WaitAsync(OpeningLimit, cancellation);
            await arrival.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        var followed = false;
        while (_opened.Reader.TryRead(out var page))
        {
            if (Count >= MaxTabs)
            {
                await page.CloseAsync();
            }
            else if (await AddAsync(page).UnlessPageIsGone() is not null)
            {
                log.Note("Followed a new tab.");
                followed = true;
            }
        }

        return followed;
    }

    private async Task<Tab> AddAsync(IPage page)
    {
        page.Crash += (_, _) => _crash.TrySetResult();
        var tab = await Tab.AttachAsync(page, environment);
        // Playwright tells of a pop-up only once its server has answered. This event comes with the click.
        tab.DevTools.Event("Page.windowOpen").OnEvent += (_, _) => Interlocked.Increment(ref _announced);
        _tabs.Add(tab);
        return tab;
    }
}

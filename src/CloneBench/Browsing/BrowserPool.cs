using System.ComponentModel;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>Playwright's driver and the browsers that sessions share. The driver starts at once, in the background.</summary>
internal sealed class BrowserPool : IAsyncDisposable
{
    private const string NodeVariable = "PLAYWRIGHT_NODEJS_PATH";
    private const string CodeCacheVariable = "NODE_COMPILE_CACHE";

    private static readonly Lock CodeCacheLock = new();
    private static readonly TimeSpan ClosingLimit = TimeSpan.FromSeconds(15);

    private readonly Task<IPlaywright> _driver = Task.Run(StartDriverAsync);
    private readonly Dictionary<LaunchKind, Task<IBrowser>> _browsers = [];

    /// <summary>Starts a browser of this kind unless one is running.</summary>
    public Task<IBrowser> GetAsync(LaunchKind kind)
    {
        lock (_browsers)
        {
            if (
                !_browsers.TryGetValue(kind, out var browser)
                || browser is { IsCompletedSuccessfully: true, Result.IsConnected: false }
            )
                _browsers[kind] = browser = LaunchAsync(kind);
            return browser;
        }
    }

    /// <summary>
    /// Playwright closes without a time limit. Whatever outlasts ours ends with this process, when the driver's input
    /// closes.
    /// </summary>
    public async ValueTask DisposeAsync() =>
        await Task.Run(CloseAsync).WaitAsync(ClosingLimit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task CloseAsync()
    {
        await Task.WhenAll([_driver, .. _browsers.Values]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var browser in _browsers.Values.Where(browser => browser.IsCompletedSuccessfully))
            await browser.Result.CloseAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_driver.IsCompletedSuccessfully)
            _driver.Result.Dispose();
        VerboseLog.Write("The browser is closed.");
    }

    private static async Task<IPlaywright> StartDriverAsync()
    {
        try
        {
            return await CreateWithCodeCache().WaitAsync(TimeSpan.FromMinutes(1));
        }
        catch (Win32Exception)
            when (Environment.GetEnvironmentVariable(NodeVariable) is null && Executables.Find("node") is { } node)
        {
            // NuGet unpacks the driver's own Node.js so that only the user who installed it may run it.
            Environment.SetEnvironmentVariable(NodeVariable, node);
            return await StartDriverAsync();
        }
        catch (Exception error) when (error is Win32Exception or IOException || BrowserFault.Is(error))
        {
            var cause = await DriverFault.ExplainAsync(Environment.GetEnvironmentVariable(NodeVariable))
                ?? $"{BrowserFault.Describe(error)}. Install Node.js, or set {NodeVariable} to one that you can run.";
            throw new CloneBenchException($"Playwright's driver did not start: {cause}", error);
        }
    }

    /// <summary>
    /// The driver is 7 MB of JavaScript, and starts a third sooner if Node.js may keep it compiled. Playwright hands it our own
    /// variables, so the one that says so is set only while the process is being started.
    /// </summary>
    private static Task<IPlaywright> CreateWithCodeCache()
    {
        lock (CodeCacheLock)
        {
            var users = Environment.GetEnvironmentVariable(CodeCacheVariable);
            Environment.SetEnvironmentVariable(CodeCacheVariable, users ?? Path.Combine(UserCache.Folder, "driver"));
            try
            {
                return Playwright.CreateAsync();
            }
            finally
            {
                Environment.SetEnvironmentVariable(CodeCacheVariable, users);
            }
        }
    }

    private async Task<IBrowser> LaunchAsync(LaunchKind kind) => await Chromium.LaunchAsync(await _driver, kind);
}

using CloneBench.Browsing.Fonts;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>Finds Chromium and starts it so that the same page gives the same pixels.</summary>
internal static class Chromium
{
    public const string InstallAdvice =
        "Install it (Debian: sudo apt-get install chromium-headless-shell), or set CHROMIUM_PATH to a Chromium or Chrome.";

    private const string WindowAdvice =
        "Recording by hand needs a screen and the whole browser (Debian: sudo apt-get install chromium), "
        + "or CHROMIUM_PATH set to one.";

    private static readonly string[] WindowedNames = ["chromium", "google-chrome", "google-chrome-stable", "chromium-browser"];

    private static readonly string[] SteadyFlags =
    [
        // Redrawing part of a tile can round differently from drawing all of it.
        "--disable-partial-raster",
        // Coloured text edges depend on the machine, and come and go as layers are made.
        "--disable-lcd-text",
        "--disable-checker-imaging",
        "--disable-smooth-scrolling",
        // An animation that the compositor has begun can leave its layer slightly off when it is ended early.
        "--disable-threaded-animation",
        // GIFs and SVG files animated with SMIL show their first frame.
        "--blink-settings=imageAnimationPolicy=2",
    ];

    // Playwright passes this itself, but only without a window.
    private static readonly string[] HiddenScrollbars = ["--hide-scrollbars"];

    private static readonly string[] LoopbackOnlyFlags =
    [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1, EXCLUDE ::1",
        "--no-proxy-server",
    ];

    /// <summary>CHROMIUM_PATH, else a browser on PATH, else null for Playwright's own.</summary>
    public static string? Locate()
    {
        if (Environment.GetEnvironmentVariable("CHROMIUM_PATH") is not { Length: > 0 } chosen)
            return Executables.Find(["chromium-headless-shell", "chrome-headless-shell", .. WindowedNames])
                ?? InstalledApplication();

        return File.Exists(chosen)
            ? Path.GetFullPath(chosen)
            : Executables.Find(chosen) ?? throw new CloneBenchException($"CHROMIUM_PATH is {chosen}, and there is no such file.");
    }

    public static async Task<IBrowser> LaunchAsync(IPlaywright playwright, LaunchKind kind)
    {
        var path = kind.Window ? LocateWindowed() : Locate();
        var loopbackOnly = new Settings().Flag("LoopbackOnly") ?? false;
        var insecure = new Settings().Flag("Insecure") ?? false;
        var fonts = kind.SystemFonts ? null : PinnedFonts.Create();
        VerboseLog.Write($"Starting {path ?? "Playwright's Chromium"} with {(fonts is null ? "the system's" : "pinned")} fonts.");
        try
        {
            var browser = await playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = path,
                    Headless = !kind.Window,
                    Args =
                    [
                        .. SteadyFlags,
                        insecure ? "--ignore-certificate-errors" : "--allow-insecure-localhost",
                        .. loopbackOnly ? LoopbackOnlyFlags : [],
                        .. kind is { Window: true, Scrollbars: false } ? HiddenScrollbars : [],
                    ],
                    Env = fonts?.BrowserVariables(),
                    IgnoreDefaultArgs = kind.Scrollbars ? HiddenScrollbars : null,
                    // Ctrl-C reaches the driver too, and we still need the browser to finish what we were writing.
                    HandleSIGINT = false,
                    Timeout = 60_000,
                }
            );
            browser.Disconnected += (_, _) => fonts?.Dispose();
            VerboseLog.Write($"Chromium {browser.Version} is running.");
            await StillSvg.WatchAsync(browser).WaitAsync(TimeSpan.FromMinutes(1));
            return browser;
        }
        catch (Exception error) when (BrowserFault.Is(error))
        {
            fonts?.Dispose();
            var problem = path is null ? "No Chromium was found." : $"{path} did not start: {BrowserFault.Describe(error)}.";
            throw new CloneBenchException($"{problem} {(kind.Window ? WindowAdvice : InstallAdvice)}", error);
        }
    }

    private static string? LocateWindowed()
    {
        static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));

        if (OperatingSystem.IsLinux() && !IsSet("DISPLAY") && !IsSet("WAYLAND_DISPLAY"))
            throw new CloneBenchException(
                "Recording by hand needs a screen, and DISPLAY is not set. Without one, give the steps with --script FILE."
            );
        var usual = Locate();
        return Path.GetFileName(usual)?.Contains("headless", StringComparison.OrdinalIgnoreCase) == true
            ? Executables.Find(WindowedNames)
            : usual;
    }

    /// <summary>On macOS and Windows, browsers are not on PATH.</summary>
    private static string? InstalledApplication()
    {
        string[] paths =
        [
            "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
            "/Applications/Chromium.app/Contents/MacOS/Chromium",
            @"C:\Program Files\Google\Chrome\Application\chrome.exe",
            @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
        ];
        return paths.Where(Path.IsPathFullyQualified).FirstOrDefault(File.Exists);
    }
}

using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Workspaces;
using CloneBench.Browsing;
using CloneBench.Browsing.Fonts;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Cli.Diagnosing;

/// <param name="Name">What was checked.</param>
/// <param name="IsRequired">Whether testing a clone needs it. The rest serve one command each.</param>
/// <param name="Works">Whether it is in order.</param>
/// <param name="Detail">What was found, or what is wrong and the command that mends it.</param>
internal sealed record DoctorCheck(string Name, bool IsRequired, bool Works, string Detail);

/// <summary>Tries each thing that CloneBench depends on, the way the commands would use it.</summary>
internal static class Doctor
{
    public static async Task<List<DoctorCheck>> ExamineAsync(CancellationToken cancellation)
    {
        await using var browsers = new BrowserPool();
        var sandbox = new Lazy<Sandbox>(() =>
            Sandbox.Create(OperatingSystem.IsLinux() ? SandboxKind.Bwrap : SandboxKind.Docker, SelfCommand.Running, "runs")
        );
        List<DoctorCheck> checkups =
        [
            await TryAsync("OpenCV", required: true, () => Task.FromResult(OpenCvLibrary.Require())),
            await TryAsync("browser", required: true, () => BrowserAsync(browsers, cancellation)),
        ];
        checkups.Add(
            checkups[^1].Works
                ? await TryAsync("fonts", required: true, () => FontsAsync(browsers, cancellation))
                : new("fonts", IsRequired: true, Works: false, "Not checked, because that takes the browser.")
        );
        checkups.AddRange([
            Program("ffmpeg", "ffmpeg", "Recordings get no video."),
            Program("git", "git", "Benchmarks take snapshots with it."),
            Program("npm", "npm", "The agents and the Vite starter need it, with Node.js 20.19 or later."),
            await TryAsync("sandbox", required: false, async () =>
            {
                await sandbox.Value.RequireAsync(cancellation);
                return sandbox.Value.GetType().Name;
            }),
        ]);
        foreach (var name in AgentCatalog.BuiltInNames)
        {
            checkups.Add(await TryAsync($"agent {name}", required: false, () =>
                {
                    var access = new AgentAccess(AgentCatalog.Find(name), Environment.GetEnvironmentVariable);
                    access.Require(sandbox.Value);
                    return Task.FromResult($"Ready to start. {access.Login.Describe()}");
                }));
        }

        return checkups;
    }

    private static async Task<DoctorCheck> TryAsync(string name, bool required, Func<Task<string>> check)
    {
        try
        {
            return new(name, required, Works: true, await check());
        }
        catch (CloneBenchException error)
        {
            return new(name, required, Works: false, error.Message);
        }
    }

    private static DoctorCheck Program(string name, string package, string need) =>
        Executables.Find(name) is { } path
            ? new(name, IsRequired: false, Works: true, path)
            : new(
                name,
                IsRequired: false,
                Works: false,
                $"Not on PATH. {need} Install it (Debian: sudo apt-get install {package})."
            );

    private static Task<BrowserSession> OpenAsync(BrowserPool browsers, CancellationToken cancellation) =>
        BrowserSession.OpenAsync(browsers, new SessionOptions(new BrowserEnvironment()), cancellation);

    private static async Task<string> BrowserAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        await using var session = await OpenAsync(browsers, cancellation);
        return $"Chromium {session.Context.Browser?.Version}, {Chromium.Locate() ?? "Playwright's own"}";
    }

    private static async Task<string> FontsAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        if (!PinnedFonts.UserOptedOut && PinnedFonts.MissingPackagesAdvice is { } advice)
            throw new CloneBenchException(advice);
        await using var session = await OpenAsync(browsers, cancellation);
        await session.Page.SetContentAsync("<p style='font-family: Arial'>Text</p>");
        var family = await session.Tab.FontOfAsync("p");
        return family is "Liberation Sans" or "Arial" or "Arimo"
            ? $"Arial is drawn with {family}."
            : throw new CloneBenchException(
                $"Arial is drawn with {family}, so text will not match recordings. Run: sudo apt-get install fonts-liberation"
            );
    }
}

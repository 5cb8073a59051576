using System.Diagnostics;
using System.Globalization;
using System.Threading.Channels;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

/// <summary>A virtual screen with <c>clonebench record</c> running on it, worked by real X input events.</summary>
internal sealed class Desktop : IAsyncDisposable
{
    /// <summary>
    /// Every page under test tells its server where the pointer is, so that we can find the page on the screen.
    /// </summary>
    public const string Beacon =
        "<script>onmousemove = (e) => fetch(`/at?${e.screenX - e.clientX},${e.screenY - e.clientY}`)</script>";

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    private readonly Process _screen = Process.Start(
        new ProcessStartInfo("Xvfb", ["-displayfd", "1", "-screen", "0", "900x700x24", "-nolisten", "tcp"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        }
    )!;

    private readonly Channel<string> _lines = Channel.CreateUnbounded<string>();
    private readonly CancellationTokenSource _kill = new(3 * Limit);
    private readonly CancellationTokenSource _interrupt = new();
    private Task<CommandResult> _recorder = null!;
    private string _display = "";
    private (int X, int Y) _page;

    /// <summary>What the recorder has printed on stderr, as far as it was waited for.</summary>
    public List<string> Said { get; } = [];

    public static async Task UntilAsync(Func<bool> condition, Func<Task>? meanwhile = null)
    {
        for (var time = Stopwatch.StartNew(); !condition(); await Task.Delay(100))
        {
            Assert.True(time.Elapsed < Limit, "What was waited for never happened.");
            await (meanwhile?.Invoke() ?? Task.CompletedTask);
        }
    }

    public async Task RecordAsync(TestSite site, params string[] arguments)
    {
        _display = $":{await _screen.StandardOutput.ReadLineAsync().WaitAsync(Limit)}";
        _recorder = Child
            .CloneBench(["record", site.Url, "--viewport", "640x400", .. arguments])
            .With("DISPLAY", _display)
            .With("WAYLAND_DISPLAY", null)
            .WithStandardErrorPipe(PipeTarget.ToDelegate(line => _lines.Writer.TryWrite(line)))
            .ExecuteAsync(_kill.Token, _interrupt.Token);
        _ = _recorder.ContinueWith(_ => _lines.Writer.TryComplete(), TaskScheduler.Default);
        await HearAsync("Recording.");

        var nudge = 0;
        string? Position() => site.Requests.FirstOrDefault(request => request.StartsWith("/at?", StringComparison.Ordinal));
        await UntilAsync(() => Position() is not null, () => InputAsync($"mousemove {300 + nudge++ % 9} 400"));
        var corner = Position()![4..].Split(',').Select(side => int.Parse(side, CultureInfo.InvariantCulture)).ToList();
        _page = (corner[0], corner[1]);
    }

    /// <summary>Runs xdotool's commands.</summary>
    public async Task InputAsync(string commands) =>
        await CliWrap.Cli.Wrap("xdotool").WithArguments(commands).With("DISPLAY", _display).ExecuteBufferedAsync();

    /// <summary>Moves the pointer to a place in the page, and then runs more commands.</summary>
    public Task AtAsync(int x, int y, string then = "") => InputAsync($"mousemove {_page.X + x} {_page.Y + y} sleep 0.2 {then}");

    /// <summary>
    /// Types a path into the browser's file chooser. It may not take keys at once, so this repeats until it has.
    /// </summary>
    public async Task ChooseFileAsync(string path, Func<bool> until)
    {
        await InputAsync("search --sync --onlyvisible --name \"Open File\" mousemove --window %1 300 200 windowfocus %1");
        await UntilAsync(until, async () =>
        {
            await InputAsync($"key ctrl+l ctrl+a type \"{path}\"");
            // Alt+O presses Open.
            await InputAsync("sleep 0.5 key alt+o sleep 1");
        });
    }

    public async Task HearAsync(string start)
    {
        await foreach (var line in _lines.Reader.ReadAllAsync(_kill.Token))
        {
            Said.Add(line);
            if (line.StartsWith(start, StringComparison.Ordinal))
                return;
        }

        Assert.Fail($"The recorder never said \"{start}\":\n{string.Join('\n', Said)}");
    }

    /// <summary>As Ctrl-C does.</summary>
    public Task InterruptAsync() => _interrupt.CancelAsync();

    public async Task<int> ExitCodeAsync()
    {
        Said.AddRange(await _lines.Reader.ReadAllAsync(_kill.Token).ToListAsync());
        return (await _recorder).ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        _kill.CancelAfter(TimeSpan.FromSeconds(_interrupt.IsCancellationRequested ? 30 : 0));
        await ((Task?)_recorder ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        // Asked, not killed, so that it removes its socket.
        await CliWrap
            .Cli.Wrap("sh")
            .WithArguments(["-c", $"kill {_screen.Id}"])
            .WithValidation(CommandResultValidation.None)
            .ExecuteAsync();
        await _screen.WaitForExitAsync();
        _screen.Dispose();
        _kill.Dispose();
        _interrupt.Dispose();
    }
}

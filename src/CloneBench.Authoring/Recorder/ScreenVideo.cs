using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder;

/// <summary>Films a visit through the browser's screencast, and has the machine's ffmpeg join the frames.</summary>
/// <param name="size">The video's size. Frames of another shape get borders.</param>
/// <param name="now">Seconds since the recording began, so that its markers point into the video.</param>
internal sealed class ScreenVideo(Viewport size, Func<double> now) : IAsyncDisposable
{
    public const string FileName = "video.mp4";

    private const int FramesPerSecond = 10;

    private static readonly TimeSpan EncodingLimit = TimeSpan.FromMinutes(5);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("clonebench-video-");
    private readonly SortedSet<int> _frames = [];
    private readonly HashSet<Tab> _tabs = [];
    private readonly CancellationTokenSource _encodingEnd = new();
    private Task<string?>? _encoding;
    private Tab? _front;
    private int _end;

    public static string? Ffmpeg => Executables.Find("ffmpeg");

    /// <summary>Films this tab from now on.</summary>
    public async Task FollowAsync(Tab tab)
    {
        if (_front == tab)
            return;
        _front = tab;
        if (_tabs.Add(tab))
            tab.DevTools.Event("Page.screencastFrame").OnEvent += (_, frame) => Keep(tab, frame!.Value);
        await tab.SendAsync(
                "Page.startScreencast",
                new()
                {
                    ["format"] = "jpeg",
                    ["quality"] = 70,
                    ["maxWidth"] = size.Width,
                    ["maxHeight"] = size.Height,
                }
            )
            .UnlessPageIsGone();
    }

    /// <summary>Ends the filming, and begins to join the frames in the background.</summary>
    public void BeginEncoding() => _encoding ??= JoinFramesAsync();

    /// <summary>Writes the file, or says why not.</summary>
    public async Task<string?> SaveAsync(string path)
    {
        // Ctrl-C also ends an ffmpeg in the background, so that one gets a second try.
        var isEncoded = _encoding is not null && await _encoding is null;
        if (!isEncoded && await JoinFramesAsync() is { } problem)
            return problem;
        Disk.Change(path, () => File.Move(Path.Combine(_folder.FullName, FileName), path, overwrite: true));
        return null;
    }

    public async ValueTask DisposeAsync()
    {
        Stop();
        await _encodingEnd.CancelAsync();
        await (_encoding ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _encodingEnd.Dispose();
        _folder.Delete(recursive: true);
    }

    private void Stop()
    {
        lock (_frames)
            (_front, _end) = (null, _front is null ? _end : (int)(now() * FramesPerSecond));
    }

    /// <summary>Gives the problem, if there is one.</summary>
    private async Task<string?> JoinFramesAsync()
    {
        Stop();
        if (_frames.Count == 0)
            return "the browser sent no frames";
        // The first frame stands from the start, and the last for a second more. ffmpeg needs the last one named twice.
        var ends = _frames.Skip(1).Append(_end + FramesPerSecond).ToList();
        var lines = _frames.Select(
            (frame, n) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"file {frame}.jpg\nduration {(double)(ends[n] - (n == 0 ? 0 : frame)) / FramesPerSecond}\n"
                )
        );
        Disk.WriteText(Path.Combine(_folder.FullName, "frames.txt"), $"{string.Concat(lines)}file {_frames.Max}.jpg\n");

        var frame = $"{size.Width + size.Width % 2}:{size.Height + size.Height % 2}";
        var filters = $"scale={frame}:force_original_aspect_ratio=decrease,pad={frame}:-1:-1,setsar=1,format=yuv420p";
        string[] encoding =
        [
            "-vf",
            filters,
            "-r",
            $"{FramesPerSecond}",
            "-preset",
            "veryfast",
            "-crf",
            "30",
            "-movflags",
            "+faststart",
        ];
        return await RunAsync(["-nostdin", "-y", "-v", "error", "-f", "concat", "-i", "frames.txt", .. encoding, FileName]);
    }

    private void Keep(Tab tab, JsonElement frame)
    {
        _ = tab.SendAsync("Page.screencastFrameAck", new() { ["sessionId"] = frame.GetProperty("sessionId").GetInt32() })
            .UnlessPageIsGone();
        lock (_frames)
        {
            if (_front != tab)
                return;
            try
            {
                var number = (int)(now() * FramesPerSecond);
                Disk.WriteBytes(Path.Combine(_folder.FullName, $"{number}.jpg"), frame.GetProperty("data").GetBytesFromBase64());
                _frames.Add(number);
            }
            catch (CloneBenchException)
            {
                // A full disk costs frames here, and is reported when the recording itself is written.
            }
        }
    }

    private async Task<string?> RunAsync(string[] arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(Ffmpeg!, arguments) { WorkingDirectory = _folder.FullName, RedirectStandardError = true }
            )!;
            _encodingEnd.CancelAfter(EncodingLimit);
            await using var stop = _encodingEnd.Token.Register(() => process.Kill(entireProcessTree: true));
            var errors = await process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync();
            return process.ExitCode == 0 ? null : $"ffmpeg failed ({errors.Split('\n')[0].Trim()})";
        }
        catch (Win32Exception error)
        {
            return $"ffmpeg did not start ({error.Message})";
        }
    }
}

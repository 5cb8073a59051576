using System.Globalization;
using CloneBench.Authoring.Embedding;
using CloneBench.Browsing;
using CloneBench.Browsing.Fonts;
using CloneBench.Capture;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Serving;

namespace CloneBench.Authoring.Recorder;

/// <summary>One visit to the original that is being recorded, whether a script or a person leads it.</summary>
internal sealed class RecordingSession : IAsyncDisposable
{
    /// <summary>The source address of a folder, whose port means nothing afterwards.</summary>
    public const string FolderUrl = "http://localhost/";

    private readonly RecordingWriter _writer;
    private readonly RecordOptions _options;
    private readonly bool _isFolder;
    private readonly ScreenVideo? _video;
    private CapturedAssertion? _lastShot;

    private RecordingSession(
        BrowserSession session,
        Site site,
        RecordingWriter writer,
        Screenplay header,
        RecordOptions options,
        SessionSecrets secrets
    )
    {
        (Session, _writer, _options, Secrets) = (session, writer, options, secrets);
        _isFolder = site.IsFolder;
        Draft = new RecordingDraft(writer, header, secrets);
        Urls = new UrlMap(site.Url, header.Metadata.SourceUrl);
        secrets.AddFrom(header.Metadata.SourceUrl!);
        secrets.Add(site.Login?.Password ?? "");
        if (options.Video && ScreenVideo.Ffmpeg is not null)
            _video = new ScreenVideo(session.Tab.Viewport, () => writer.SecondsAt(DateTimeOffset.UtcNow));

        var capture = CapturesFrom(session);
        Replayer = new Replayer(
            session,
            new ReplayOptions(Urls) { OnOriginal = true, Inspect = async (index, png) => _lastShot = await capture(index, png) }
        );
    }

    public event Action<InputReport>? Reported;

    public BrowserSession Session { get; }

    public Replayer Replayer { get; }

    public UrlMap Urls { get; }

    public RecordingDraft Draft { get; }

    public SessionSecrets Secrets { get; }

    /// <summary>Opens the browser. <paramref name="toolbarStyle"/> gives it a window for a person to browse in.</summary>
    public static async Task<RecordingSession> StartAsync(
        BrowserPool browsers,
        Site site,
        RecordingWriter writer,
        Screenplay script,
        RecordOptions options,
        string? toolbarStyle,
        CancellationToken cancellation
    )
    {
        // The real time, because a logged-in site's tokens and dates belong to it.
        var now = DateTimeOffset.UtcNow;
        var environment = script.Metadata.Environment ?? new BrowserEnvironment();
        environment = environment with
        {
            CaptureVersion = BrowserEnvironment.CurrentCaptureVersion,
            SystemFonts = PinnedFonts.UserOptedOut ? true : environment.SystemFonts,
            Clock = environment.Clock ?? now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMinute)),
        };
        if (environment.SystemFonts != true && PinnedFonts.MissingPackagesAdvice is { } advice)
            options.Note($"Warning: {advice}");
        var visit = new SessionOptions(environment)
        {
            ExtraScripts = AuthoringFiles.PageScripts,
            StorageState = options.StorageState,
            Login = site.Login,
            Recording = true,
            ToolbarStyle = toolbarStyle,
        };
        var session = await BrowserSession.OpenAsync(browsers, visit, cancellation);
        try
        {
            var metadata = script.Metadata with
            {
                SourceUrl = script.Metadata.SourceUrl ?? (site.IsFolder ? FolderUrl : site.Url.AbsoluteUri),
                SourceRecording = writer.Name,
                GeneratedAt = now.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
                Environment = environment with
                {
                    BrowserVersion = session.Context.Browser?.Version,
                    Fonts = await FontFingerprint.TakeAsync(session.Tab),
                },
            };
            var take = new RecordingSession(
                session,
                site,
                writer,
                script with
                {
                    Metadata = metadata,
                },
                options,
                new SessionSecrets()
            );
            await InputReport.ListenAsync(session.Context, take.Hear);
            await take.FilmAsync();
            return take;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>Adds a step that was done. An assertion must be the one that <see cref="Replayer"/> played last.</summary>
    public void Add(ReplayedStep played)
    {
        if (played is { Screenshot: not null, Events.ErrorPage: { } errorPage })
            _options.Note($"Warning: the reference of step {played.Index + 1} shows an error page. {errorPage}");
        Draft.Add(
            played,
            played.Screenshot is null
                ? null
                : _lastShot! with
                {
                    StepIndex = Draft.Steps.Count,
                    FullPage = played.Step.FullPage == true,
                }
        );
    }

    /// <summary>
    /// Starts to collect a visit's assets and secrets. Gives the function that describes its page as it stands, for a step's
    /// index and screenshot.
    /// </summary>
    public Func<int, byte[], Task<CapturedAssertion>> CapturesFrom(BrowserSession visit)
    {
        var (assets, secrets) = (new AssetCollector(visit.Context), new SecretCollector(visit, Secrets));
        return async (index, png) =>
        {
            var snapshot = await PageSnapshot.TakeAsync(visit.Tab, assets);
            var onSource = _isFolder ? snapshot.WithText(Urls.OnSource) : snapshot;
            return new CapturedAssertion(index, png, onSource, await secrets.LookAsync(), FullPage: false);
        };
    }

    /// <summary>Points the video at the tab that is in front.</summary>
    public Task FilmAsync() =>
        _video is not null && Session.Tabs.Count > 0 ? _video.FollowAsync(Session.Tab) : Task.CompletedTask;

    /// <summary>Ends the visit. The draft stays.</summary>
    public async Task LeaveAsync()
    {
        // The video is made while the second visit runs.
        _video?.BeginEncoding();
        _writer.StopClock();
        await Session.DisposeAsync();
    }

    /// <summary>Writes all that is left but the screenplay, which it returns.</summary>
    public async Task<Screenplay> CloseAsync()
    {
        var screenplay = Draft.Close(_options.Note);
        var problem =
            _video is null ? "ffmpeg is not installed (Debian: sudo apt-get install ffmpeg)"
            : Draft.ShowedSecret ? "it would show a secret"
            : await _video.SaveAsync(Path.Combine(_writer.WorkFolder, ScreenVideo.FileName));
        if (_options.Video && problem is not null)
            _options.Note($"There is no {ScreenVideo.FileName}, because {problem}.");
        return screenplay;
    }

    public async ValueTask DisposeAsync()
    {
        _writer.StopClock();
        await Session.DisposeAsync();
        await (_video?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private void Hear(InputReport report)
    {
        if (report is { Kind: InputReportKind.Password or InputReportKind.PasswordShown, Text: { } typed })
            Secrets.NoteTyped(typed, wasShown: report.Kind == InputReportKind.PasswordShown);
        Reported?.Invoke(report);
    }
}

using CloneBench.Authoring.Design.Measuring;
using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Authoring.Design;

/// <summary>
/// What a user asked to have measured: recordings, an image, or a site that is recorded for as long as this lives.
/// </summary>
/// <param name="source">A path or an address.</param>
/// <param name="browsers">Asked for only if there is a site to record.</param>
internal sealed class DesignSource(string source, Func<BrowserPool> browsers) : IDisposable
{
    private DirectoryInfo? _scratch;

    public bool IsSite =>
        source switch
        {
            _ when Directory.Exists(source) => File.Exists(Path.Combine(source, "index.html"))
                && !File.Exists(Path.Combine(source, Screenplay.FileName)),
            _ when source.Contains("://", StringComparison.Ordinal) => true,
            _ when File.Exists(source) => Extension is ".html" or ".htm",
            // "shot.png" would pass for a host's name.
            _ => !IsImage && Extension != ".json" && Site.ParseUrl(source) is not null,
        };

    private string Extension => Path.GetExtension(source).ToLowerInvariant();

    private bool IsImage => Extension is ".png" or ".jpg" or ".jpeg" or ".webp" || (File.Exists(source) && Extension != ".json");

    public async Task<DesignSystem> MeasureAsync(CancellationToken cancellation)
    {
        if (IsSite)
            return await new LiveSiteRecorder(
                source,
                (_scratch ??= Directory.CreateTempSubdirectory("clonebench-design-")).FullName,
                browsers()
            ).MeasureAsync(cancellation);
        return IsImage && !Directory.Exists(source)
            ? RecordedDesign.MeasureImage(source)
            : RecordedDesign.Measure(
                [.. RecordingLocation.FindAll(source).Select(location => Recording.Load(location))],
                cancellation: cancellation
            );
    }

    public void Dispose() => _scratch?.Delete(recursive: true);
}

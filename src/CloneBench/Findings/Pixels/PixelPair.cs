using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>Both screenshots as <see cref="PagePixels"/>, each made when it is first needed.</summary>
internal sealed class PixelPair(ScreenshotPair screens) : IDisposable
{
    private PagePixels? _reference;
    private PagePixels? _subject;

    public ScreenshotPair Screens => screens;

    public PagePixels Reference => _reference ??= new PagePixels(screens.Reference, screens.Scale);

    public PagePixels Subject => _subject ??= new PagePixels(screens.Subject, screens.Scale);

    public void Dispose()
    {
        _reference?.Dispose();
        _subject?.Dispose();
    }
}

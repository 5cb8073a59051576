using CloneBench.Authoring.Exploring;
using CloneBench.Serving;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Exploring;

internal static class Walks
{
    /// <summary>A small window, which is quicker to draw.</summary>
    public static ExploreOptions Small { get; } =
        new() { Environment = new ExploreOptions().Environment with { Viewport = new(800, 600) } };

    /// <summary>Explores without recording.</summary>
    public static async Task<ExplorationReport> ReportAsync(string url, ExploreOptions? options = null)
    {
        await using var site = await Site.OpenAsync(url, CancellationToken.None);
        return ExplorationReport.Of(
            url,
            await new Explorer(Engine.Browsers, site.Url, options ?? Small).WalkAsync(CancellationToken.None),
            []
        );
    }
}

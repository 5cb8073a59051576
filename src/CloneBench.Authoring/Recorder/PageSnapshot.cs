using CloneBench.Browsing;
using CloneBench.Capture;

namespace CloneBench.Authoring.Recorder;

/// <summary>All that a recording keeps of a page beside its screenshot.</summary>
internal sealed record PageSnapshot(
    string Dom,
    AccessibilityTree Tree,
    StyleSnapshot FullStyles,
    StyleSnapshot ViewportStyles,
    IReadOnlyList<Asset> Assets
)
{
    public static async Task<PageSnapshot> TakeAsync(Tab tab, AssetCollector assets) =>
        new(
            await tab.Page.MainFrame.CallAsync<string>("serialiseDocument") ?? "",
            await AccessibilityTree.TakeAsync(tab),
            await StyleSnapshot.TakeAsync(tab, viewportOnly: false),
            await StyleSnapshot.TakeAsync(tab, viewportOnly: true),
            await assets.InUseAsync(tab.Page)
        );

    /// <summary>Passes every piece of text that came from the page through <paramref name="rewrite"/>.</summary>
    public PageSnapshot WithText(Func<string, string> rewrite)
    {
        StyleSnapshot Rewritten(StyleSnapshot styles) =>
            styles with
            {
                Elements =
                [
                    .. styles.Elements.Select(element =>
                        element with
                        {
                            Name = rewrite(element.Name),
                            Selector = rewrite(element.Selector),
                            Text = element.Text is null ? null : rewrite(element.Text),
                            Styles = element.Styles.ToDictionary(style => style.Key, style => rewrite(style.Value)),
                        }
                    ),
                ],
            };

        return new(
            rewrite(Dom),
            new AccessibilityTree(rewrite(Tree.Full), rewrite(Tree.Viewport)),
            Rewritten(FullStyles),
            Rewritten(ViewportStyles),
            [.. Assets.Select(asset => asset with { Url = rewrite(asset.Url) })]
        );
    }
}

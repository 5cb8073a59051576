using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>All that a recording keeps of a page beside its screenshot.</summary>
internal sealed record PageSnapshot(
    string Dom,
    AccessibilityTree Tree,
    StyleSnapshot FullStyles,
    StyleSnapshot ViewportStyles,
    IReadOnlyList<Asset> Assets
)
{
    /// <summary>What <see cref="Save"/> writes into an assertion's folder.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
    ["dom.html", "full/axtree.txt", "viewport/axtree.txt", "full/styles.json", "viewport/styles.json", AssetManifest.FileName];

    public static async Task<PageSnapshot> TakeAsync(Tab tab, AssetCollector assets)
    {
        // Asked for together, so that one answer is read while the page writes the next.
        var dom = tab.Page.MainFrame.CallAsync<string>("serialiseDocument");
        var tree = AccessibilityTree.TakeAsync(tab);
        var fullStyles = StyleSnapshot.TakeAsync(tab, viewportOnly: false);
        var viewportStyles = StyleSnapshot.TakeAsync(tab, viewportOnly: true);
        await Task.WhenAll(dom, tree, fullStyles, viewportStyles);
        return new(await dom ?? "", await tree, await fullStyles, await viewportStyles, await assets.InUseAsync(tab.Page));
    }

    /// <summary>Writes its files into an assertion's folder, and the assets that are not in their folder yet.</summary>
    public void Save(string folder, string assetsFolder)
    {
        string PathOf(string name) => Path.Combine(folder, name);

        Disk.WriteText(PathOf("dom.html"), Dom);
        Disk.WriteText(PathOf("full/axtree.txt"), Tree.Full);
        Disk.WriteText(PathOf("viewport/axtree.txt"), Tree.Viewport);
        Disk.WriteText(PathOf("full/styles.json"), JsonSerializer.Serialize(FullStyles, Json.Compact));
        Disk.WriteText(PathOf("viewport/styles.json"), JsonSerializer.Serialize(ViewportStyles, Json.Compact));
        AssetManifest.Save(folder, Assets);
        foreach (var asset in Assets)
        {
            var path = Path.Combine(assetsFolder, asset.Hash);
            if (!File.Exists(path))
                Disk.WriteBytes(path, asset.Bytes);
        }
    }

    /// <summary>Where the screenshot shows a secret, in CSS pixels.</summary>
    /// <param name="secrets">Those that are known.</param>
    /// <param name="fields">What the page's form fields show.</param>
    /// <param name="fullPage">Whether the screenshot shows the whole page.</param>
    public IReadOnlyList<Box> BoxesShowing(SessionSecrets secrets, IEnumerable<VisibleText> fields, bool fullPage)
    {
        var elements = (fullPage ? FullStyles : ViewportStyles).Elements;
        var texts = elements.Select(element => new VisibleText(element.Text ?? "", element.Bounds)).Concat(fields);
        return [.. texts.Where(shown => secrets.ShowIn(shown.Text)).Select(shown => shown.Bounds).Distinct()];
    }

    public PageSnapshot Without(SessionSecrets secrets)
    {
        var cleanAssets = Assets.Select(asset => Without(asset, secrets)).OfType<Asset>();
        return (this with { Assets = [.. cleanAssets] }).WithText(secrets.Remove);
    }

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

    /// <summary>A style sheet or a drawing is rewritten. A binary file with a secret in it is left out.</summary>
    private static Asset? Without(Asset asset, SessionSecrets secrets)
    {
        if (!secrets.ShowIn(asset.Bytes))
            return asset;
        return Utf8.IsValid(asset.Bytes)
            ? new Asset(asset.Url, Encoding.UTF8.GetBytes(secrets.Remove(Encoding.UTF8.GetString(asset.Bytes))))
            : null;
    }
}

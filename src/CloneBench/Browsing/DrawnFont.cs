namespace CloneBench.Browsing;

/// <summary>Asks the browser which font it really drew with: one that is installed but not chosen is no use.</summary>
internal static class DrawnFont
{
    /// <summary>The family that the text of the first matching element is drawn with.</summary>
    public static async Task<string> FontOfAsync(this Tab tab, string selector)
    {
        // Fonts are chosen during layout.
        await tab.Page.Locator(selector).BoundingBoxAsync();
        await Task.WhenAll(tab.SendAsync("DOM.enable"), tab.SendAsync("CSS.enable"));
        var root = (await tab.SendAsync("DOM.getDocument")).GetProperty("root").GetProperty("nodeId").GetInt32();
        var element = await tab.SendAsync("DOM.querySelector", new() { ["nodeId"] = root, ["selector"] = selector });
        var drawn = await tab.SendAsync(
            "CSS.getPlatformFontsForNode",
            new() { ["nodeId"] = element.GetProperty("nodeId").GetInt32() }
        );
        return drawn
            .GetProperty("fonts")
            .EnumerateArray()
            .Select(font => font.GetProperty("familyName").GetString())
            .FirstOrDefault()
            ?? "no font";
    }
}

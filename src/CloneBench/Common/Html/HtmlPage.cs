using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace CloneBench.Common.Html;

/// <summary>
/// A page in one file that opens from disk. It has theme.css and dom.js before its own style and script. Everything that
/// varies reaches the script as <c>readData()</c>, never as markup, and a content policy lets nothing else run or load.
/// </summary>
internal sealed partial record HtmlPage(string Title, string Body, string Style, string Script, object Data)
{
    /// <summary>False for a page whose own style sheet is complete, and would clash with theme.css.</summary>
    public bool UsesTheme { get; init; } = true;

    /// <summary>What the page's generator tag says.</summary>
    public string Generator { get; init; } = "CloneBench";

    public string Render()
    {
        // Browsers hash a script after they have made its line ends uniform.
        var script = $"'use strict';\n{EmbeddedFiles.Library.Read("dom.js")}\n{Script}".ReplaceLineEndings("\n");
        Dictionary<string, string> parts = new()
        {
            ["title"] = WebUtility.HtmlEncode(Title),
            ["hash"] = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))),
            ["generator"] = WebUtility.HtmlEncode(Generator),
            ["style"] = UsesTheme ? $"{EmbeddedFiles.Library.Read("theme.css")}\n{Style}" : Style,
            ["body"] = Body,
            ["data"] = JsonSerializer.Serialize(Data, Json.Compact).Replace("<", "\\u003c", StringComparison.Ordinal),
            ["script"] = script,
        };
        return Slot().Replace(EmbeddedFiles.Library.Read("shell.html"), slot => parts[slot.Groups[1].Value]);
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Slot();
}

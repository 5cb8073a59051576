using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using CloneBench.Authoring.Design.Output;

namespace CloneBench.Agents.Snapshots;

/// <summary>
/// The size of a clone, for the columns of Cloning Bench's table. Blank lines and the design hints are not counted.
/// </summary>
/// <param name="ScriptLines">JavaScript, TypeScript and their JSX.</param>
/// <param name="StyleLines">CSS and its dialects.</param>
/// <param name="MarkupLines">HTML.</param>
/// <param name="AssetsUsed">The recordings' assets that it holds a copy of or names by their hash.</param>
internal sealed partial record SourceStats(int ScriptLines, int StyleLines, int MarkupLines, int AssetsUsed)
{
    private static readonly string[] Scripts = [".js", ".jsx", ".mjs", ".ts", ".tsx", ".vue", ".svelte"];
    private static readonly string[] Styles = [".css", ".scss", ".sass", ".less"];
    private static readonly string[] Markup = [".html", ".htm"];

    public static SourceStats Of(SourceTree tree, Func<string, bool> isAsset)
    {
        IEnumerable<string> Texts(string[] endings) =>
            tree
                .Files.Where(file =>
                    endings.Contains(Path.GetExtension(file.Path).ToLowerInvariant()) && file.Kind != SourceKind.Link
                )
                .Select(file => Encoding.UTF8.GetString(file.Bytes))
                .Where(text => !text.Contains(GeneratedFile.Stamp, StringComparison.Ordinal));
        int Lines(string[] endings) =>
            Texts(endings).Sum(text => text.Split('\n').Count(line => !string.IsNullOrWhiteSpace(line)));

        var links = tree.Files.Where(file => file.Kind == SourceKind.Link).Select(file => Encoding.UTF8.GetString(file.Bytes));
        var named = Texts([.. Scripts, .. Styles, .. Markup])
            .Concat(links)
            .SelectMany(text => AssetPath().Matches(text))
            .Select(match => match.Groups[1].Value);
        var copied = tree.Files.Select(file => Convert.ToHexStringLower(SHA256.HashData(file.Bytes)));
        return new SourceStats(Lines(Scripts), Lines(Styles), Lines(Markup), copied.Union(named).Count(isAsset));
    }

    [GeneratedRegex("assets/([0-9a-f]{64})")]
    private static partial Regex AssetPath();
}

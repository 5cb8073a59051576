using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>A <c>font-family</c> list: the only token that holds text of the page's choosing.</summary>
internal static partial class FontStack
{
    public static IEnumerable<string> Names(string? text) =>
        Entry().Matches(text ?? "").Select(NameIn).Where(name => name.Length > 0);

    /// <summary>
    /// The list with all punctuation in its names escaped, so that it means nothing in HTML or Markdown and ends nothing in
    /// CSS.
    /// </summary>
    public static string? Clean(string? text)
    {
        var names = Entry()
            .Matches(text ?? "")
            .Select(entry => Identifier().IsMatch(entry.Value.Trim()) ? entry.Value.Trim() : Quote(NameIn(entry)))
            .Where(name => name != "\"\"")
            .ToList();
        return names.Count > 0 ? string.Join(", ", names) : null;
    }

    private static string Quote(string name) =>
        $"\"{string.Concat(name.EnumerateRunes().Select(rune =>
        Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '-' or '_' or '.' ? rune.ToString() : $"\\{rune.Value:x} "))}\"";

    private static string NameIn(Match entry) =>
        Escape()
            .Replace(entry.Groups["name"].Value, escape => !escape.Groups["hex"].Success ? escape.Value[1..]
                : Rune.TryCreate(
                    int.Parse(escape.Groups["hex"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture),
                    out var rune
                )
                    ? rune.ToString()
                : "")
            .Trim();

    // A long list is cut short in styles.json, so the last quote may never close.
    [GeneratedRegex(
        """
            "(?<name>(?:\\.|[^"\\])*)"?|(?<name>[^\s,"][^,]*)
            """,
        RegexOptions.Singleline
    )]
    private static partial Regex Entry();

    [GeneratedRegex(@"\\(?:(?<hex>[0-9a-fA-F]{1,6}) ?|.)", RegexOptions.Singleline)]
    private static partial Regex Escape();

    [GeneratedRegex(@"^-?[A-Za-z][A-Za-z0-9_-]*\z")]
    private static partial Regex Identifier();
}

using System.Text;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Authoring.Design.Output;

/// <summary>Rewrites the marked sections of a Markdown file, and keeps every other byte of it.</summary>
internal static partial class MarkedSections
{
    private const int MaxBytes = 16 << 20;
    private const string Preface =
        "<!-- clonebench design rewrites what lies between its begin and end markers. Write your notes anywhere else. -->";

    /// <summary>
    /// The file's new contents. A section that the user removed stays away, unless the file has no markers at all.
    /// </summary>
    /// <exception cref="CloneBenchException">
    /// The markers do not pair up, so there is no telling the user's text from ours.
    /// </exception>
    public static byte[] Update(string path, IReadOnlyList<(string Name, string Markdown)> sections)
    {
        var bytes = Path.Exists(path) ? Disk.ReadBytes(path, MaxBytes) : [];
        // Read as Latin-1, UTF-8 and every legacy code page come back as they were.
        var encoding = bytes switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.Latin1,
        };
        var old = encoding.GetString(bytes);
        string Spelt(string text) =>
            (encoding == Encoding.Latin1 ? encoding.GetString(Encoding.UTF8.GetBytes(text)) : text).ReplaceLf(
                old.Contains("\r\n", StringComparison.Ordinal)
            );
        string Inside(string markdown) => markdown.Length > 0 ? $"\n{markdown}\n" : "\n";

        var markers = Marker().Matches(old);
        if (markers.Count == 0)
        {
            var all = sections.Select(section =>
                $"<!-- clonebench:begin {section.Name} -->{Inside(section.Markdown)}<!-- clonebench:end {section.Name} -->\n"
            );
            return encoding.GetBytes(old + Spelt($"{(old.Length > 0 ? "\n\n" : "")}{Preface}\n\n{string.Join('\n', all)}"));
        }

        var (updated, copied) = (new StringBuilder(), 0);
        foreach (var pair in markers.Chunk(2))
        {
            var (begin, name) = (pair[0], pair[0].Groups["name"].Value);
            if (
                !begin.Groups["begin"].Success
                || pair is not [_, var end]
                || end.Groups["begin"].Success
                || end.Groups["name"].Value != name
            )
            {
                var (line, lacking) = (
                    old.AsSpan(0, begin.Index).Count('\n') + 1,
                    begin.Groups["begin"].Success ? "end" : "begin"
                );
                throw new CloneBenchException(
                    $"{path}, line {line}: this marker has no <!-- clonebench:{lacking} {name} -->. Put that back, "
                        + "or remove this one. Nothing was written."
                );
            }

            if (sections.FirstOrDefault(section => section.Name == name).Markdown is not { } markdown)
                continue;
            updated.Append(old[copied..(begin.Index + begin.Length)]).Append(Spelt(Inside(markdown)));
            copied = end.Index;
        }

        return encoding.GetBytes(updated.Append(old[copied..]).ToString());
    }

    private static string ReplaceLf(this string text, bool withCrLf) =>
        withCrLf ? text.Replace("\n", "\r\n", StringComparison.Ordinal) : text;

    // At the start of a line, or after a byte-order mark, so that a note may mention one.
    [GeneratedRegex(
        @"(?<=^(?:\u00EF\u00BB\u00BF|\uFEFF)?[ \t]*)<!-- *clonebench:(?:(?<begin>begin)|end) +(?<name>[a-z-]+) *-->",
        RegexOptions.Multiline
    )]
    private static partial Regex Marker();
}

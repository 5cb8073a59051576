using System.Globalization;
using System.Text.RegularExpressions;

namespace CloneBench.Recordings.Prose;

/// <summary>A sentence with its quotations and addresses taken out, so that no word inside one is read as grammar.</summary>
internal sealed partial class Sentence
{
    /// <summary>Matches what stands in for a quotation or an address.</summary>
    public const string Placeholder = "⟦[0-9]+⟧";

    private readonly List<string> _literals = [];

    public Sentence(string text)
    {
        var withPlaceholders = Literal()
            .Replace(text, match =>
            {
                if (!match.Groups["text"].Success)
                    return " ";
                _literals.Add(match.Groups["text"].Value);
                return $"⟦{_literals.Count - 1}⟧";
            });
        Text = Spaces().Replace(withPlaceholders, " ").Trim().TrimEnd('.', '!', ' ');
    }

    public string Text { get; }

    public static Regex Pattern(string pattern) =>
        new(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

    /// <summary>The quotations in a part of <see cref="Text"/>, in order.</summary>
    public List<string> QuotesIn(string part) => [.. Placeholders().Matches(part).Select(LiteralOf)];

    /// <summary>A part of <see cref="Text"/> with its quotations put back, without their marks.</summary>
    public string Restore(string part) => Placeholders().Replace(part, LiteralOf);

    private string LiteralOf(Match placeholder) =>
        _literals[int.Parse(placeholder.ValueSpan[1..^1], CultureInfo.InvariantCulture)];

    // An apostrophe inside a word neither opens nor closes a quotation. A ⟦ or ⟧ in the text is dropped, so it cannot
    // pass for a placeholder.
    [GeneratedRegex(
        """
            (?<![\p{L}\p{N}])['‘](?<text>.+?)['’](?![\p{L}\p{N}])
            | ["“](?<text>.+?)["”]
            | `(?<text>.+?)`
            | (?<text>https?://\S*[^\s.,;:!)])
            | [⟦⟧]
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Literal();

    [GeneratedRegex(Placeholder)]
    private static partial Regex Placeholders();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}

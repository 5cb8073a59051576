using System.Text.RegularExpressions;

namespace CloneBench.Integrity;

/// <summary>Finds on a page the words that a tour typed.</summary>
/// <param name="value">The words.</param>
/// <param name="isOwnContent">
/// Whether the site showed them before they were typed, as it does a name that is searched for.
/// </param>
internal sealed class RecordedWords(string value, bool isOwnContent)
{
    private readonly string _words = Regex.Escape(value.Trim());

    public static string WithoutSpaces(IEnumerable<string> texts) =>
        string.Concat(texts.SelectMany(text => text).Where(c => !char.IsWhiteSpace(c)));

    public int CountInFields(IEnumerable<LiveText> texts) => texts.Count(text => text.IsInField && text.Text == value);

    /// <summary>
    /// How often the page says them outside its fields, in a way that chance or its own content does not explain.
    /// </summary>
    public int CountInText(IEnumerable<LiveText> texts)
    {
        var said = texts.Where(text => !text.IsInField).Select(text => text.Text).ToList();
        int Matches(string pattern) => said.Sum(text => Regex.Count(text, pattern));

        var quoted = $"[\"'“‘«„「]\\s*{_words}\\s*[\"'”’»“」]|:\\s*{_words}\\s*$";
        if (isOwnContent)
            return Matches(quoted);
        // A single word in lower case can stand in any sentence.
        if (value.All(char.IsLower))
            return Matches($"{quoted}|^\\s*{_words}\\s*$");
        if (value.All(char.IsLetter))
            return Matches($"\\b{_words}\\b");

        // The words may be spread over several elements, or be drawn in capitals.
        var (page, phrase) = (WithoutSpaces(said), WithoutSpaces([value]));
        return ((string[])[phrase, phrase.ToUpperInvariant()]).Distinct().Sum(spelling => page.AsSpan().Count(spelling));
    }
}

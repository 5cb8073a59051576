using System.Text.RegularExpressions;

namespace CloneBench.Agents.Definitions;

/// <summary>Text with <c>{{name}}</c> in it. What is filled in is never read as a template again.</summary>
internal static partial class Template
{
    public static IEnumerable<string> NamesIn(string template) =>
        Placeholder().Matches(template).Select(match => match.Groups[1].Value);

    public static string Fill(string template, IReadOnlyDictionary<string, string> values, Func<string, string>? escape = null) =>
        Placeholder()
            .Replace(template, match => (escape ?? (value => value))(values.GetValueOrDefault(match.Groups[1].Value, "")));

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();
}

using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder.Importing;

/// <summary>Reads the alternative selectors of a step from Chrome's Recorder as one target.</summary>
internal static partial class DevToolsSelectors
{
    private const int MaxSelectors = 100;

    /// <summary>Null if the step has none that we can use.</summary>
    public static Target? Read(JsonFields step)
    {
        // Each is a path from an ancestor or a shadow host down to the element, or just the element.
        var paths = step.List<string[]>("selectors", MaxSelectors, (path, _) =>
                path.ValueKind == JsonValueKind.Array
                    ? [.. path.EnumerateArray().Select(part => part.ToString())]
                    : [path.ToString()]
            )
            ?.Where(path => path.Length > 0)
            .ToList()
            ?? [];
        IEnumerable<string[]> Of(string prefix) =>
            paths
                .Where(path => path.All(part => Prefix().Match(part).Value == prefix))
                .Select(path => path.Select(part => part[prefix.Length..]).ToArray());

        // An icon in a named button is written as the button's name, then the icon's role.
        var aria = Of("aria/").FirstOrDefault()?.Select(ReadAria).LastOrDefault(part => part.Name is not null) ?? new Target();
        var target = aria with
        {
            Text = Of("text/").FirstOrDefault()?[^1] is { Length: > 0 } text ? text : null,
            Selector = Of("")
                .Concat(Of("pierce/"))
                .Select(path => string.Join(" >>> ", path))
                .Concat(Of("xpath/").Where(path => path.Length == 1).Select(path => $"xpath={path[0]}"))
                .FirstOrDefault(),
        };
        return target == new Target() ? null : target;
    }

    private static Target ReadAria(string selector)
    {
        var attributes = Attribute().Matches(selector);
        string? Value(string name) => attributes.LastOrDefault(match => match.Groups[1].Value == name)?.Groups[3].Value;

        var name = (Value("name") ?? Attribute().Replace(selector, "")).Trim();
        return new Target { Role = Value("role")?.ToLowerInvariant(), Name = name.Length > 0 ? name : null };
    }

    [GeneratedRegex("^(aria|text|xpath|pierce)/")]
    private static partial Regex Prefix();

    [GeneratedRegex("""\[\s*(role|name)\s*=\s*(["'])(.*?)\2\s*\]""")]
    private static partial Regex Attribute();
}

using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace CloneBench.Agents.Transcripts;

/// <summary>Reads JSON that another program wrote, where anything may be missing or of another type.</summary>
internal static partial class LooseJson
{
    /// <summary>Far above any real count, and far enough below the largest number that sums cannot overflow.</summary>
    private const long MaxCount = 1_000_000_000_000;

    public static JsonElement Field(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    public static bool IsObject(this JsonElement element) => element.ValueKind == JsonValueKind.Object;

    public static long Count(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetInt64(out var count) && count is >= 0 and <= MaxCount
            ? count
            : 0;

    public static string? Text(this JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? element.GetString() : null;

    /// <summary>Text, or the <c>text</c> of each of a list of parts. Images are left out.</summary>
    public static string Words(this JsonElement content) =>
        content.Text() ?? string.Join('\n', content.Items().Select(part => part.Field("text").Text()).OfType<string>());

    public static DateTimeOffset? Time(this JsonElement element) =>
        DateTimeOffset.TryParse(element.Text(), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;

    /// <summary>Nothing, if it is not JSON.</summary>
    public static JsonElement Parse(ReadOnlySpan<byte> json, int maxDepth = 200)
    {
        try
        {
            return JsonElement.Parse(
                Mend(json.StartsWith("\uFEFF"u8) ? json[3..] : json),
                new JsonDocumentOptions { MaxDepth = maxDepth }
            );
        }
        catch (JsonException)
        {
            return default;
        }
    }

    // JavaScript cuts long output in the middle of a surrogate pair. That parses, and throws only when it is read.
    private static ReadOnlySpan<byte> Mend(ReadOnlySpan<byte> json) =>
        Utf8.IsValid(json) && json.IndexOf(@"\ud"u8) < 0 && json.IndexOf(@"\uD"u8) < 0
            ? json
            : Encoding.UTF8.GetBytes(
                Escape().Replace(Encoding.UTF8.GetString(json), match => match.Groups["half"].Success ? "\uFFFD" : match.Value)
            );

    [GeneratedRegex(
        @"\\\\|\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(?<half>\\ud[89a-f][0-9a-f]{2})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Escape();
}

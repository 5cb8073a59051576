using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace CloneBench.Common;

/// <summary>The one JSON dialect we write: snake_case, with absent values left out.</summary>
internal static class Json
{
    public static JsonSerializerOptions Compact { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            // People read and edit these files. Whoever puts JSON inside HTML must escape it there.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            NewLine = "\n",
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    public static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true };

    public static string Format<T>(T value) => JsonSerializer.Serialize(value, Indented);

    public static void Save<T>(string path, T value) => Disk.WriteText(path, Format(value) + "\n");

    /// <summary>How an enum value is spelt in files.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}

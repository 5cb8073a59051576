using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>A public package that the original is made from, which a clone may therefore not use.</summary>
/// <param name="Name">Its name on npm.</param>
/// <param name="Marks">Strings that only its scripts have, and that survive bundling.</param>
internal sealed record OriginalPackage(string Name, IReadOnlyList<string> Marks)
{
    private const int MaxListed = 100;

    /// <summary>Reads <c>metadata.packages</c>: each a name, or a name with marks.</summary>
    public static IReadOnlyList<OriginalPackage> AllOf(Recording recording)
    {
        var others = JsonSerializer.SerializeToElement(recording.Screenplay.Metadata.Others ?? []);
        var metadata = new JsonFields(others, $"{recording.ScreenplayPath}, metadata");
        return metadata.List("packages", MaxListed, (package, index) => Read(package, $"{metadata.Place}, package {index + 1}"))
            ?? [];
    }

    private static OriginalPackage Read(JsonElement package, string place)
    {
        if (package.ValueKind == JsonValueKind.String)
            return new OriginalPackage(NotEmpty(package, place), []);
        var fields = new JsonFields(package, place);
        var name = fields.Take("name");
        var marks = fields.List("marks", MaxListed, (mark, _) => NotEmpty(mark, place));
        fields.RejectOthers();
        return new OriginalPackage(NotEmpty(name ?? throw fields.Error("give its \"name\"."), place), marks ?? []);
    }

    private static string NotEmpty(JsonElement value, string place) =>
        value.ValueKind == JsonValueKind.String && value.GetString()!.Trim() is { Length: > 0 } text
            ? text
            : throw new CloneBenchException($"{place}: a name or a mark must be a text that is not empty.");
}

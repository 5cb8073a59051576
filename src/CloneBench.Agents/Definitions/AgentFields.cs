using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Agents.Definitions;

/// <summary>The kinds of value that an agent file and its log-ins have in common.</summary>
internal static class AgentFields
{
    public const int MaxItems = 1000;

    /// <summary>One text or a list of them. It is empty if the key is absent.</summary>
    public static string[] Texts(this JsonFields file, string key) => file.Take(key) is { } value ? Words(file, key, value) : [];

    public static string[] Words(this JsonFields file, string key, JsonElement value)
    {
        static bool IsWord(JsonElement item) =>
            item.ValueKind is JsonValueKind.String or JsonValueKind.Number && !item.ToString().Contains('\0');

        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        if (items.Length > MaxItems)
            throw file.Error($"\"{key}\" has {items.Length} items, and the limit is {MaxItems}.");
        if (!items.All(IsWord))
            throw file.Error($"\"{key}\" must be text or a list of texts.");
        return Array.ConvertAll(items, item => item.ToString());
    }

    /// <summary>An object of variables and their values, in the file's order.</summary>
    public static OrderedDictionary<string, string> Variables(this JsonFields file, string key) =>
        Entries(file, key, value => value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText());

    public static OrderedDictionary<string, string> Entries(this JsonFields file, string key, Func<JsonElement, string> read)
    {
        OrderedDictionary<string, string> entries = [];
        if (file.Take(key) is not { } value)
            return entries;
        if (value.ValueKind != JsonValueKind.Object)
            throw file.Error($"\"{key}\" must be an object in {{ }}.");
        foreach (var entry in value.EnumerateObject())
        {
            if (!entries.TryAdd(entry.Name, read(entry.Value)))
                throw file.Error($"\"{entry.Name}\" is given twice in \"{key}\".");
        }

        return entries;
    }
}

using System.Globalization;
using System.Text.Json;

namespace CloneBench.Common;

/// <summary>
/// One object of a hand-written JSON file. Keys match in any letter case, numbers may stand in quotes, and every error
/// names the place. It remembers which keys were asked for, so that it can tell a misspelt one afterwards.
/// </summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, JsonProperty> _unread = [];
    private readonly List<string> _known = [];

    public JsonFields(JsonElement element, string place)
    {
        Place = place;
        if (element.ValueKind != JsonValueKind.Object)
            throw Error($"expected an object in {{ }}, but found {Show(element)}.");
        foreach (var property in element.EnumerateObject())
        {
            if (!_unread.TryAdd(Spelling.Fold(property.Name), property))
                throw Error($"\"{property.Name}\" is given twice.");
        }
    }

    /// <summary>The file and the position in it, such as <c>screenplay.json, step 4</c>.</summary>
    public string Place { get; }

    public CloneBenchException Error(string problem) => new($"{Place}: {problem}");

    public bool Has(string key) => _unread.ContainsKey(Spelling.Fold(key));

    /// <summary>Takes the value of a key. Each key can be taken once.</summary>
    public JsonElement? Take(string key)
    {
        _known.Add(key);
        return _unread.Remove(Spelling.Fold(key), out var property) && property.Value.ValueKind != JsonValueKind.Null
            ? property.Value
            : null;
    }

    public string? Text(string key) =>
        Take(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.String } value => value.GetString(),
            { ValueKind: JsonValueKind.Number } value => value.GetRawText(),
            { } value => throw Error($"\"{key}\" must be text, but is {Show(value)}."),
        };

    public double? Number(string key, double min = -1e7, double max = 1e7)
    {
        if (Take(key) is not { } value)
            return null;
        if (!double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            throw Error($"\"{key}\" must be a number such as 12 or 0.5, but is {Show(value)}.");
        return number >= min && number <= max
            ? number
            : throw Error(FormattableString.Invariant($"\"{key}\" must be from {min} to {max}, but is {Show(value)}."));
    }

    public int? Integer(string key, int min, int max) =>
        Number(key, min, max) switch
        {
            null => null,
            { } number when double.IsInteger(number) => (int)number,
            { } number => throw Error(FormattableString.Invariant($"\"{key}\" must be a whole number, but is {number}.")),
        };

    public bool? Flag(string key) =>
        Take(key) switch
        {
            null => null,
            { } value when bool.TryParse(value.ToString(), out var flag) => flag,
            { } value => throw Error($"\"{key}\" must be true or false, but is {Show(value)}."),
        };

    /// <summary>A word that names a member of <typeparamref name="T"/>; <paramref name="noun"/> is what errors call it.</summary>
    public T? Choice<T>(string key, string noun)
        where T : struct, Enum
    {
        if (Text(key) is not { } word)
            return null;
        var choices = Enum.GetValues<T>();
        foreach (var choice in choices.Where(choice => Spelling.Fold(choice.ToString()) == Spelling.Fold(word)))
            return choice;
        throw Error($"unknown {noun} \"{word}\". {Spelling.Advice(word, [.. choices.Select(Json.NameOf)])}");
    }

    public T? Object<T>(string key, Func<JsonFields, T> read) =>
        Take(key) is { } value ? read(new JsonFields(value, $"{Place}, {key}")) : default;

    /// <summary>Reads each item of a list. The reader gets the item and its index.</summary>
    public IReadOnlyList<T>? List<T>(string key, int maxCount, Func<JsonElement, int, T> read) =>
        Take(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() > maxCount => throw Error(
                $"\"{key}\" has {list.GetArrayLength()} items, and the limit is {maxCount}."
            ),
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(read)],
            { } value => throw Error($"\"{key}\" must be a list in [ ], but is {Show(value)}."),
        };

    /// <summary>Fails if any key was not asked for.</summary>
    public void RejectOthers()
    {
        if (_unread.Count > 0)
            throw UnknownKey(_unread.Values.First().Name);
    }

    /// <summary>The keys that were not asked for, to be written back unchanged. Fails on one that looks misspelt.</summary>
    public Dictionary<string, JsonElement>? KeepOthers()
    {
        if (
            _unread.Values.Select(other => other.Name).FirstOrDefault(name => Spelling.Closest(name, _known) is not null) is
            { } misspelt
        )
            throw UnknownKey(misspelt);
        return _unread.Count == 0 ? null : _unread.Values.ToDictionary(other => other.Name, other => other.Value);
    }

    private CloneBenchException UnknownKey(string name) => Error($"unknown key \"{name}\". {Spelling.Advice(name, _known)}");

    private static string Show(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => PlainText.Shorten(value.GetRawText(), 60),
        };
}

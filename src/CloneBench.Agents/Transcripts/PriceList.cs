using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Transcripts;

/// <summary>agents/prices.json, with the user's own file over it. docs/agents.md describes the format.</summary>
internal sealed partial class PriceList
{
    private const int CurrentVersion = 1;
    private const double MaxPrice = 1e6;

    /// <summary>Each model's prices, in the order in which they apply.</summary>
    private readonly Dictionary<string, List<Price>> _prices = [];

    public static PriceList Load(string? path = null)
    {
        var list = new PriceList();
        list.Add(JsonFile.Parse(BuiltInFiles.Text("agents/prices.json"), "agents/prices.json"));
        if (path is not null)
            list.Add(JsonFile.Load(path));
        return list;
    }

    /// <summary>
    /// By the model's name, or else by that name without its provider and date. A mere likeness is not a match.
    /// </summary>
    /// <param name="model">As the API or the user spells it.</param>
    /// <param name="time">When it was called. Null is now.</param>
    public Price? Find(string model, DateTimeOffset? time = null)
    {
        var prices = _prices.GetValueOrDefault(Normalise(model))
            ?? _prices.GetValueOrDefault(Normalise(ProviderAndDate().Replace(model, "")));
        var day = DateOnly.FromDateTime((time ?? DateTimeOffset.UtcNow).UtcDateTime);
        return prices?.FindLast(price => price.From is null || price.From <= day);
    }

    /// <summary>Null if the model's price is unknown.</summary>
    public Cost? CostOf(ModelCall call) => Find(call.Model, call.Time)?.OfCall(call.Tokens);

    private static string Normalise(string model) => model.Trim().Replace('.', '-').ToLowerInvariant();

    private void Add(JsonFields file)
    {
        FormatVersions.RequireKnown(file.Place, file.Integer("version", 1, int.MaxValue) ?? 1, CurrentVersion);
        var checkedOn = ReadDate(file, "checked_on");
        var entries = file.List("prices", 10_000, (item, index) =>
            ReadEntry(new JsonFields(item, $"{file.Place}, price {index + 1}"))
        );
        file.RejectOthers();
        if (entries is null)
            throw file.Error("\"prices\" is missing.");
        foreach (
            var model in entries.GroupBy(entry => Normalise(entry.Model), entry => entry.Price with { CheckedOn = checkedOn })
        )
            _prices[model.Key] = [.. model.OrderBy(price => price.From)];
    }

    private static (string Model, Price Price) ReadEntry(JsonFields entry)
    {
        var model = entry.Text("model");
        var from = ReadDate(entry, "from");
        var longPrompt = entry.Object("long_prompt", ReadLongPrompt);
        var price = ReadRates(entry);
        entry.RejectOthers();
        if (model is null || price is null)
            throw entry.Error("a price needs \"model\", \"input\" and \"output\".");
        return (model, price with { From = from, LongPrompt = longPrompt });
    }

    private static LongPromptPrice ReadLongPrompt(JsonFields tier)
    {
        var above = tier.Integer("above", 1, int.MaxValue);
        var price = ReadRates(tier);
        tier.RejectOthers();
        if (above is null || price is null)
            throw tier.Error("it needs \"above\", \"input\" and \"output\".");
        return new LongPromptPrice(above.Value, price);
    }

    /// <summary>Null if one of the two required rates is missing.</summary>
    private static Price? ReadRates(JsonFields entry)
    {
        var input = entry.Number("input", 0, MaxPrice);
        var cachedInput = entry.Number("cached_input", 0, MaxPrice);
        var cacheWrite = entry.Number("cache_write", 0, MaxPrice);
        var cacheWriteOneHour = entry.Number("cache_write_one_hour", 0, MaxPrice);
        var output = entry.Number("output", 0, MaxPrice);
        if (input is not { } plain || output is null)
            return null;
        return new Price(
            plain,
            cachedInput ?? plain,
            cacheWrite ?? plain,
            cacheWriteOneHour ?? cacheWrite ?? plain,
            output.Value
        );
    }

    private static DateOnly? ReadDate(JsonFields fields, string key)
    {
        if (fields.Text(key) is not { } text)
            return null;
        return DateOnly.TryParseExact(text.Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw fields.Error($"\"{key}\" must be a date such as 2027-01-31, but is \"{text}\".");
    }

    // As in us.anthropic.claude-haiku-4-5-20251001-v1:0. Claude Code marks its long context with [1m].
    [GeneratedRegex(@"^.*(/|anthropic\.)|([-@][0-9]{8}|-[0-9]{4}-[0-9]{2}-[0-9]{2})?(-v1(:0)?)?(\[1m\])?$")]
    private static partial Regex ProviderAndDate();
}

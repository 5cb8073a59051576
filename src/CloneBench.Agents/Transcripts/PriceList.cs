using System.Text.RegularExpressions;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Transcripts;

/// <summary>US dollars for a million tokens.</summary>
internal sealed record Price(
    double InputPerMtok,
    double CachedInputPerMtok,
    double CacheWritePerMtok,
    double CacheWriteOneHourPerMtok,
    double OutputPerMtok
)
{
    public Cost Of(Tokens tokens) =>
        new(
            Dollars(tokens.UncachedInput * InputPerMtok),
            Dollars(tokens.CachedInput * CachedInputPerMtok),
            Dollars(tokens.CacheWrite * CacheWritePerMtok + tokens.CacheWriteOneHour * CacheWriteOneHourPerMtok),
            Dollars(tokens.Output * OutputPerMtok)
        );

    private static double Dollars(double millionths) => Math.Round(millionths / 1e6, 8);
}

internal sealed record Cost(double UncachedInput, double CachedInput, double CacheWrite, double Output)
{
    public double Total => Math.Round(UncachedInput + CachedInput + CacheWrite + Output, 8);
}

/// <summary>agents/prices.json, with the user's own file over it.</summary>
internal sealed partial class PriceList
{
    private const int CurrentVersion = 1;
    private const double MaxPrice = 1e6;

    private readonly Dictionary<string, Price> _prices = [];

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
    public Price? Find(string model) =>
        _prices.GetValueOrDefault(Fold(model)) ?? _prices.GetValueOrDefault(Fold(Decoration().Replace(model, "")));

    private static string Fold(string model) => model.Replace('.', '-').ToLowerInvariant();

    private void Add(JsonFields file)
    {
        if (file.Integer("version", 1, int.MaxValue) is > CurrentVersion and var version)
            throw file.Error($"it is version {version}, and this CloneBench reads up to {CurrentVersion}. Update CloneBench.");
        var prices = file.List("prices", 10_000, (item, index) => Read(new JsonFields(item, $"{file.Place}, price {index + 1}")));
        file.RejectOthers();
        foreach (var (model, price) in prices ?? throw file.Error("\"prices\" is missing."))
            _prices[Fold(model)] = price;
    }

    private static (string Model, Price Price) Read(JsonFields entry)
    {
        double? Rate(string key) => entry.Number(key, 0, MaxPrice);

        var (model, input, cached, written, forAnHour, output) = (
            entry.Text("model"),
            Rate("input"),
            Rate("cached_input"),
            Rate("cache_write"),
            Rate("cache_write_one_hour"),
            Rate("output")
        );
        entry.RejectOthers();
        return model is not null && input is { } plain && output is { } answer
            ? (model, new Price(plain, cached ?? plain, written ?? plain, forAnHour ?? written ?? plain, answer))
            : throw entry.Error("a price needs \"model\", \"input\" and \"output\".");
    }

    [GeneratedRegex(@"^.*(/|anthropic\.)|([-@][0-9]{8}|-[0-9]{4}-[0-9]{2}-[0-9]{2})?(-v1(:0)?)?$")]
    private static partial Regex Decoration();
}

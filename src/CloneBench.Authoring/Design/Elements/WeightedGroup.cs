namespace CloneBench.Authoring.Design.Elements;

/// <summary>The items that share a key, and what they weigh together.</summary>
internal sealed record WeightedGroup<TKey, TItem>(TKey Key, double Weight, IReadOnlyList<TItem> Items);

internal static class WeightedGroup
{
    /// <summary>Heaviest first. Ties keep their order, so the same input always gives the same answer.</summary>
    public static List<WeightedGroup<TKey, TItem>> Rank<TKey, TItem>(
        this IEnumerable<TItem> items,
        Func<TItem, TKey> key,
        Func<TItem, double> weight
    ) =>
        [
            .. items
                .GroupBy(key)
                .Select(group => new WeightedGroup<TKey, TItem>(group.Key, group.Sum(weight), [.. group]))
                .OrderByDescending(tally => tally.Weight),
        ];

    public static List<WeightedGroup<string, ValueUse>> ByValue(this IEnumerable<ValueUse> uses) =>
        uses.Rank(use => use.Value, use => use.Weight);

    /// <summary>The name for the first of a kind, then <c>name-2</c> and so on.</summary>
    public static string Numbered(string name, int index) => index == 0 ? name : $"{name}-{index + 1}";
}

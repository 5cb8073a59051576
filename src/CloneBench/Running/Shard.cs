using System.Globalization;

namespace CloneBench.Running;

/// <summary>One of several machines' shares of a list. Together the shares hold each item once.</summary>
/// <param name="Number">From 1 to <paramref name="Count"/>.</param>
/// <param name="Count">How many shares there are.</param>
internal readonly record struct Shard(int Number, int Count)
{
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Reads <c>2/4</c>. Null is the whole.</summary>
    public static Shard Parse(string? text)
    {
        static int Read(string part) =>
            int.TryParse(part, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : 0;

        return text?.Split('/').Select(Read).ToList() switch
        {
            null => Whole,
            [> 0 and var number, var count] when number <= count => new(number, count),
            _ => throw new CloneBenchException($"--shard must be i/n with i from 1 to n, such as 2/4, but is \"{text}\"."),
        };
    }

    /// <summary>Dealt in turn, so that neighbours, which tend to be alike in size, are spread out.</summary>
    public List<T> Of<T>(IEnumerable<T> items)
    {
        var (own, count) = (Number - 1, Count);
        return [.. items.Where((_, index) => index % count == own)];
    }

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");
}

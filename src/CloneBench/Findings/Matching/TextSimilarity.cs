namespace CloneBench.Findings.Matching;

internal static class TextSimilarity
{
    public static string[] In(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>From 0 to 1: the share of both texts that lies in a common start and end.</summary>
    public static double Likeness(string one, string other)
    {
        var (start, end, shorter) = (one.AsSpan().CommonPrefixLength(other), 0, Math.Min(one.Length, other.Length));
        while (start + end < shorter && one[^(end + 1)] == other[^(end + 1)])
            end++;
        return 2.0 * (start + end) / Math.Max(1, one.Length + other.Length);
    }
}

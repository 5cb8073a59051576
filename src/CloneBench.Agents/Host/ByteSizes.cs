using System.Globalization;
using System.Text.RegularExpressions;

namespace CloneBench.Agents.Host;

/// <summary>Amounts of memory or disk as people type them. As for Docker, 1 GB is 1024 MB.</summary>
internal static partial class ByteSizes
{
    public const long Megabyte = 1L << 20;
    public const long Gigabyte = 1L << 30;

    /// <param name="text">Such as <c>512m</c>, <c>8 GB</c> or <c>1.5Gi</c>.</param>
    /// <param name="source">The flag, for the message.</param>
    public static long Parse(string text, string source)
    {
        if (Size().Match(text.Trim()) is { Success: true } match)
        {
            var number = double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
            var megabytes = match.Groups["unit"].Value.ToUpperInvariant() switch
            {
                "T" => number * 1024 * 1024,
                "G" => number * 1024,
                _ => number,
            };
            if (megabytes >= 1)
                return (long)megabytes * Megabyte;
        }

        throw new CloneBenchException($"{source} must be a size of 1MB or more, such as 512MB or 8GB, but is \"{text}\".");
    }

    /// <summary>To the megabyte, as <see cref="Parse"/> reads it.</summary>
    public static string Show(long bytes) =>
        bytes % Gigabyte == 0
            ? FormattableString.Invariant($"{bytes / Gigabyte}GB")
            : FormattableString.Invariant($"{bytes / Megabyte}MB");

    [GeneratedRegex(
        @"^(?<number>[0-9]{1,6}(\.[0-9]+)?)\s*(?<unit>[mgt])i?b?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Size();
}

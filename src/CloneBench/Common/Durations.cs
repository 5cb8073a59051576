using System.Globalization;
using System.Text.RegularExpressions;

namespace CloneBench.Common;

/// <summary>Lengths of time as people type them.</summary>
internal static partial class Durations
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(30);

    /// <param name="text">Such as <c>90s</c>, <c>1h30m</c>, <c>1.5 hours</c> or <c>01:30:00</c>.</param>
    /// <param name="source">The flag, for the message.</param>
    public static TimeSpan Parse(string text, string source)
    {
        var match = Clock().Match(text.Trim()) is { Success: true } clock ? clock : Units().Match(text.Trim());
        double Part(string unit) =>
            match.Groups[unit].Success
                ? double.Parse(match.Groups[unit].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;

        var seconds = ((Part("d") * 24 + Part("h")) * 60 + Part("m")) * 60 + Part("s");
        return seconds >= 1 && seconds <= Longest.TotalSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new CloneBenchException(
                $"{source} must be a time from 1s to 30d, such as 90s, 1h30m or 01:30:00, but is \"{text}\"."
            );
    }

    /// <summary>To the second, as <see cref="Parse"/> reads it.</summary>
    public static string Show(TimeSpan time)
    {
        var seconds = (long)Math.Round(Math.Max(0, time.TotalSeconds));
        (long Count, char Unit)[] parts = [(seconds / 3600, 'h'), (seconds / 60 % 60, 'm'), (seconds % 60, 's')];
        return seconds == 0
            ? "0s"
            : string.Concat(
                parts.Where(part => part.Count > 0).Select(part => FormattableString.Invariant($"{part.Count}{part.Unit}"))
            );
    }

    [GeneratedRegex("^(?<h>[0-9]{1,4}):(?<m>[0-5][0-9]):(?<s>[0-5][0-9])$")]
    private static partial Regex Clock();

    // Three digits after a comma could be thousands.
    [GeneratedRegex(
        """
            ^((?<d>[0-9]{1,9}(\.[0-9]+|,[0-9]{1,2})?) \s* d(ays?)? \s*)?
            ((?<h>[0-9]{1,9}(\.[0-9]+|,[0-9]{1,2})?) \s* h(ours?|rs?)? \s*)?
            ((?<m>[0-9]{1,9}(\.[0-9]+|,[0-9]{1,2})?) \s* m(in(ute)?s?)? \s*)?
            ((?<s>[0-9]{1,9}(\.[0-9]+|,[0-9]{1,2})?) \s* s(ec(ond)?s?)?)?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Units();
}

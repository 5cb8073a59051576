using System.CommandLine;
using System.Globalization;

namespace CloneBench.Cli.Commands;

/// <summary>The flag <c>--assertion</c>, which takes <c>3</c>, <c>3 5</c> or <c>3,5</c>, and may be repeated.</summary>
internal static class AssertionNumbers
{
    public static Option<string[]> Option(string description) =>
        new("--assertion")
        {
            Description = description,
            HelpName = "N",
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
        };

    /// <summary>Null if the flag was not given.</summary>
    public static IReadOnlySet<int>? Read(ParseResult parsed, Option<string[]> option) =>
        parsed.GetValue(option) is [_, ..] words ? words.SelectMany(word => word.Split(',')).Select(Parse).ToHashSet() : null;

    private static int Parse(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new CloneBenchException(
                $"--assertion takes numbers from the report's # column, such as 3, but was given \"{text}\". "
                    + "Put other arguments before it."
            );
}

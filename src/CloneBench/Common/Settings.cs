using System.Globalization;
using System.Text.Json;

namespace CloneBench.Common;

/// <summary>Where a setting can come from. An earlier one wins.</summary>
internal enum SettingSource
{
    Flag,
    Variable,
    Parameter,
    ProjectFile,
}

/// <param name="Text">The value as it was given.</param>
/// <param name="Source">What kind of place it came from.</param>
/// <param name="Place">What an error calls that place, such as <c>--min-score</c>.</param>
internal sealed record SettingValue(string Text, SettingSource Source, string Place);

/// <summary>
/// Reads a setting such as <c>MinScore</c> from a flag, the variable <c>CLONEBENCH_MIN_SCORE</c>, a test run's parameters
/// or clonebench.json, in that order. A new one knows only the variables.
/// </summary>
internal sealed record Settings
{
    private static readonly Dictionary<string, SettingValue> None = [];

    public IReadOnlyDictionary<string, SettingValue> Flags { get; init; } = None;

    public IReadOnlyDictionary<string, SettingValue> Parameters { get; init; } = None;

    public IReadOnlyDictionary<string, SettingValue> FileValues { get; init; } = None;

    /// <summary>The folder of clonebench.json, if there is one.</summary>
    public string? ProjectFolder { get; init; }

    public static string VariableFor(string name) => "CLONEBENCH_" + JsonNamingPolicy.SnakeCaseUpper.ConvertName(name);

    /// <summary>Reads a score as people type it. A score is below 10, so a comma can only be a decimal mark.</summary>
    public static double ParseScore(string text, string source) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var score)
        && score is >= 0 and <= 1
            ? score
            : throw new CloneBenchException($"{source} must be a number from 0 to 1, such as 0.85, but is \"{text}\".");

    public string? Text(string name) => Find(name)?.Text;

    public double? Score(string name) => Find(name) is { } value ? ParseScore(value.Text, value.Place) : null;

    public TimeSpan? Duration(string name) => Find(name) is { } value ? Durations.Parse(value.Text, value.Place) : null;

    public bool? Flag(string name)
    {
        if (Find(name) is not { } value)
            return null;
        return value.Text.ToLowerInvariant() switch
        {
            "1" or "true" or "yes" or "on" => true,
            "0" or "false" or "no" or "off" => false,
            _ => throw new CloneBenchException($"{value.Place} must be true or false, but is \"{value.Text}\"."),
        };
    }

    public SettingValue? Find(string name) =>
        Flags.GetValueOrDefault(name)
        ?? FromVariable(name)
        ?? Parameters.GetValueOrDefault(name)
        ?? FileValues.GetValueOrDefault(name);

    private static SettingValue? FromVariable(string name) =>
        Environment.GetEnvironmentVariable(VariableFor(name))?.Trim() is { Length: > 0 } text
            ? new SettingValue(text, SettingSource.Variable, VariableFor(name))
            : null;
}

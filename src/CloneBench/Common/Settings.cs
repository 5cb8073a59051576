using System.Globalization;
using System.Text.Json;

namespace CloneBench.Common;

/// <summary>
/// Reads a setting such as <c>MinScore</c> from the variable <c>CLONEBENCH_MIN_SCORE</c>, or else from a test run's parameters.
/// </summary>
internal sealed class Settings(IReadOnlyDictionary<string, string>? parameters = null)
{
    public static string VariableFor(string name) => "CLONEBENCH_" + JsonNamingPolicy.SnakeCaseUpper.ConvertName(name);

    public static bool IsSetByVariable(string name) =>
        !string.IsNullOrWhiteSpace(Environment.GetEnvironmentVariable(VariableFor(name)));

    /// <summary>Reads a score as people type it. A score is below 10, so a comma can only be a decimal mark.</summary>
    public static double ParseScore(string text, string source) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var score)
        && score is >= 0 and <= 1
            ? score
            : throw new CloneBenchException($"{source} must be a number from 0 to 1, such as 0.85, but is \"{text}\".");

    public string? Text(string name) => Find(name)?.Value;

    public double? Score(string name) => Find(name) is var (text, source) ? ParseScore(text, source) : null;

    public bool? Flag(string name) =>
        Find(name) is var (text, source)
            ? text.ToLowerInvariant() switch
            {
                "1" or "true" or "yes" or "on" => true,
                "0" or "false" or "no" or "off" => false,
                _ => throw new CloneBenchException($"{source} must be true or false, but is \"{text}\"."),
            }
            : null;

    private (string Value, string Source)? Find(string name)
    {
        if (Environment.GetEnvironmentVariable(VariableFor(name))?.Trim() is { Length: > 0 } variable)
            return (variable, VariableFor(name));
        return parameters?.GetValueOrDefault(name)?.Trim() is { Length: > 0 } parameter
            ? (parameter, $"The parameter {name}")
            : null;
    }
}

using System.Text.Json;

namespace CloneBench.Running;

internal enum SettingKind
{
    Command,
    Duration,
    File,
    Folder,
    Score,
    Switch,
    UrlOrFolder,
}

/// <summary>
/// One setting of a test run. Its flag, variable, run parameter and key in clonebench.json all follow from this.
/// </summary>
/// <param name="Name">The run parameter's name, such as <c>MinScore</c>.</param>
/// <param name="Kind">What its value is.</param>
/// <param name="Description">For <c>--help</c> and the schema.</param>
internal sealed record SettingDefinition(string Name, SettingKind Kind, string Description)
{
    /// <summary>The flag and its short forms. Empty for a setting that the command takes as an argument.</summary>
    public IReadOnlyList<string> Flags { get; init; } = ["--" + JsonNamingPolicy.KebabCaseLower.ConvertName(Name)];

    /// <summary>Its key in clonebench.json.</summary>
    public string Key => JsonNamingPolicy.SnakeCaseLower.ConvertName(Name);
}

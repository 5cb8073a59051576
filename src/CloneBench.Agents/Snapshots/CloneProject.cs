using System.Text;
using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Agents.Snapshots;

/// <summary>What a clone's package.json says about building it.</summary>
internal static class CloneProject
{
    /// <summary>The files that decide what is installed.</summary>
    public static IReadOnlyList<string> PackageFiles { get; } = ["package.json", "package-lock.json"];

    /// <summary>
    /// False for a static site. A package.json that does not parse counts as a build, which then fails and says why.
    /// </summary>
    public static bool HasBuild(byte[]? packageJson) =>
        packageJson is not null
        && (
            Parse(packageJson) is not { } fields
            || (fields.Take("scripts") is { ValueKind: JsonValueKind.Object } scripts && scripts.TryGetProperty("build", out _))
        );

    public static bool HasPackages(byte[]? packageJson) =>
        packageJson is not null
        && Parse(packageJson) is { } fields
        && (fields.Has("dependencies") || fields.Has("devDependencies"));

    private static JsonFields? Parse(byte[] packageJson)
    {
        try
        {
            return JsonFile.Parse(Encoding.UTF8.GetString(packageJson).TrimStart('\uFEFF'), "package.json");
        }
        catch (CloneBenchException)
        {
            return null;
        }
    }
}

namespace CloneBench.Common;

/// <summary>Finds programs the way a shell does.</summary>
internal static class Executables
{
    /// <summary>The path of the first of <paramref name="names"/> that is on PATH.</summary>
    public static string? Find(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );
        var ending = OperatingSystem.IsWindows() ? ".exe" : "";
        return names
            .SelectMany(name => folders.Select(folder => Path.Combine(folder, name + ending)))
            .FirstOrDefault(File.Exists);
    }
}

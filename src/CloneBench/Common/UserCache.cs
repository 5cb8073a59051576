namespace CloneBench.Common;

/// <summary>Where we keep what can be made again.</summary>
internal static class UserCache
{
    public static string Folder => new Settings().Text("CacheDir") ?? Path.Combine(SystemFolder, "clonebench");

    private static string SystemFolder =>
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen
            ? chosen
            : Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify),
                ".cache"
            );
}

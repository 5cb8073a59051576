using System.Text;

namespace CloneBench.Agents.Host;

/// <summary>
/// The repository's <c>agents/</c> and <c>samples/starter/</c> and the leaderboard's page, which are built into this
/// assembly.
/// </summary>
internal static class BuiltInFiles
{
    private static readonly Dictionary<string, string> Resources = typeof(BuiltInFiles)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    /// <summary>The paths below a folder such as <c>starter</c>, relative to it.</summary>
    public static IEnumerable<string> Below(string folder) =>
        Resources
            .Keys.Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))
            .Select(name => name[(folder.Length + 1)..])
            .Order(StringComparer.Ordinal);

    public static string Text(string path) => Encoding.UTF8.GetString(Bytes(path));

    public static byte[] Bytes(string path)
    {
        using var resource = typeof(BuiltInFiles).Assembly.GetManifestResourceStream(Resources[path])!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}

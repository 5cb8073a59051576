using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>An assertion's manifest.json: what its page had loaded, by the files' names in <c>assets/</c>.</summary>
internal static class AssetManifest
{
    public const string FileName = "manifest.json";

    public static void Save(string folder, IEnumerable<Asset> assets) =>
        Json.Save(Path.Combine(folder, FileName), new { Assets = assets.Select(asset => new { asset.Url, asset.Hash }) });

    /// <summary>The names of the assets of the assertion in this folder. None if it has no manifest.</summary>
    public static IEnumerable<string> HashesIn(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return [];
        string? HashOf(JsonElement asset, int index) => new JsonFields(asset, $"{path}, asset {index + 1}").Text("hash");

        return JsonFile.Load(path).List("assets", int.MaxValue, HashOf)?.OfType<string>().Where(IsHash) ?? [];
    }

    /// <summary>Whether this is an asset's name, and so no path that leads elsewhere.</summary>
    public static bool IsHash(string name) => name.Length == 64 && name.All(char.IsAsciiHexDigit);
}

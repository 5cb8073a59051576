using System.Text.Json;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>Playwright's file of cookies and local storage, which logs a browser in.</summary>
internal static class StorageStateFile
{
    private const int MaxItems = 10_000;

    /// <summary>Checks the file, and gives it as the plain JSON that Playwright takes.</summary>
    public static string Read(string path)
    {
        var file = JsonFile.Load(path);
        var cookies = file.List("cookies", MaxItems, (cookie, index) =>
            Having(cookie, $"{path}, cookie {index + 1}", "name", "value")
        );
        var origins = file.List("origins", MaxItems, (origin, index) => Having(origin, $"{path}, origin {index + 1}", "origin"));
        return cookies is null && origins is null
            ? throw file.Error(
                "this is not a storage state, which has \"cookies\" and \"origins\". Save one with: "
                    + "clonebench record --save-storage-state"
            )
            : JsonSerializer.Serialize(new { cookies = cookies ?? [], origins = origins ?? [] });
    }

    /// <summary>Writes the browser's state where only its owner can read it.</summary>
    public static async Task SaveAsync(IBrowserContext context, string path)
    {
        var state = await context.StorageStateAsync(new() { IndexedDB = true });
        Disk.WriteSecret(path, state);
    }

    private static JsonElement Having(JsonElement item, string place, params string[] keys)
    {
        var fields = new JsonFields(item, place);
        return keys.FirstOrDefault(key => !fields.Has(key)) is { } missing
            ? throw fields.Error($"\"{missing}\" is missing.")
            : item;
    }
}

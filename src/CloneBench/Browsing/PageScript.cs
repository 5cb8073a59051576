using System.Text.Json;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>
/// Our code inside the page: the .js files of the Scripts folders, joined, and the way to call what they expose.
/// </summary>
internal static class PageScript
{
    /// <summary>How the names of the embedded files from Scripts folders begin.</summary>
    public const string Prefix = "page/";

    // What bridge.js puts before the text of an exception. No JSON begins with it.
    private const char FaultMark = '!';

    // The scripts that others use while they load.
    private static readonly string[] First = [Prefix + "bridge.js", Prefix + "shadowing.js", Prefix + "clock.js"];

    private static readonly Lazy<string> Joined = new(() =>
        string.Join('\n', First.Union(EmbeddedFiles.Library.NamesUnder(Prefix)).Select(EmbeddedFiles.Library.Read))
    );

    /// <summary>What runs in each new document before the page's own scripts.</summary>
    public static string Bundle(object settings, string? extraScripts = null) =>
        // "with" makes the scripts look for a global in builtIns first. shadowing.js says why.
        "((settings, builtIns) => { with (builtIns) (() => { 'use strict'; if (window.__clonebench) return;\n"
        + $"{Joined.Value}\n{extraScripts}\n"
        + $"}})() }})({JsonSerializer.Serialize(settings, Json.Compact)}, Object.create(null))";

    /// <summary>Tells documents that open from now on where the session stands.</summary>
    public static string Moment(long elapsed, int seed) =>
        $"window.__clonebenchMoment = {JsonSerializer.Serialize(new { elapsed, seed }, Json.Compact)}";

    /// <summary>Calls an exposed function. A frame that has no script, such as a PDF, gives the default.</summary>
    /// <exception cref="PageScriptException">The function threw.</exception>
    /// <exception cref="PlaywrightException">The frame navigated or went away.</exception>
    public static async Task<T?> CallAsync<T>(this IFrame frame, string function, object? argument = null)
    {
        object passed = argument is IElementHandle ? argument : JsonSerializer.Serialize(argument, Json.Compact);
        var json = await frame.EvaluateAsync<string?>(
            "call => window.__clonebench?.call(call[0], call[1])",
            new[] { function, passed }
        );
        if (json is [FaultMark, .. var fault])
        {
            VerboseLog.Write($"The page script \"{function}\" threw: {fault}");
            throw new PageScriptException(function, frame.Url, fault);
        }

        try
        {
            return json is null ? default : JsonSerializer.Deserialize<T>(json, Json.Compact);
        }
        catch (JsonException error)
        {
            throw new PageScriptException(function, frame.Url, $"its answer cannot be read: {error.Message}");
        }
    }

    public static Task CallAsync(this IFrame frame, string function, object? argument = null) =>
        frame.CallAsync<JsonElement?>(function, argument);
}

using System.Text;
using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Agents.Host;

/// <summary>
/// The registries that the user's npm uses. The sandbox hides ~/.npmrc, which may hold a token, but a mirror named there is
/// still wanted. npm itself is asked, since it also reads variables and a file of the whole machine.
/// </summary>
internal static class NpmRegistries
{
    private const string MainSetting = "registry";
    private const string PublicRegistry = "https://registry.npmjs.org/";

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);
    private static readonly Lazy<Dictionary<string, Uri>> Asked = new(() => Task.Run(AskNpmAsync).GetAwaiter().GetResult());

    /// <summary>By the name of their setting: <c>registry</c>, and any such as <c>@scope:registry</c>.</summary>
    public static IReadOnlyDictionary<string, Uri> OfTheUser => Asked.Value;

    /// <summary>For an npm that is started directly. A shell may drop those of scopes, whose names it finds odd.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Variables =>
        OfTheUser.Select(registry => KeyValuePair.Create($"npm_config_{registry.Key}", registry.Value.AbsoluteUri));

    /// <summary>The same as the text of an .npmrc.</summary>
    public static string SettingsFile =>
        string.Concat(OfTheUser.Select(registry => $"{registry.Key}={registry.Value.AbsoluteUri}\n"));

    private static async Task<Dictionary<string, Uri>> AskNpmAsync()
    {
        Dictionary<string, Uri> registries = new() { [MainSetting] = new(PublicRegistry) };
        foreach (var (name, value) in await ReadSettingsAsync())
        {
            var namesRegistry =
                name == MainSetting || (name is ['@', ..] && name.EndsWith(":registry", StringComparison.Ordinal));
            // An address with a password in it must stay outside the sandbox.
            if (namesRegistry && Uri.TryCreate(value.ToString(), UriKind.Absolute, out var address) && address.UserInfo == "")
                registries[name] = address;
        }

        return registries;
    }

    /// <summary>Empty if npm is missing or fails. Whatever needs npm will then say so.</summary>
    private static async Task<Dictionary<string, JsonElement>> ReadSettingsAsync()
    {
        if (Executables.Find("npm") is not { } npm)
            return [];
        var printed = new StringBuilder();
        string[] command = [npm, "config", "list", "--json", "--global", "--no-update-notifier", "--logs-max=0"];
        using var limit = new CancellationTokenSource(Limit);
        try
        {
            var asking = new ProcessSpec(command, ProcessSpec.OurVariables()) { Output = line => printed.Append(line) };
            await ChildProcess.RunAsync(asking, limit.Token);
            return JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(printed.ToString()) ?? [];
        }
        catch (Exception error) when (error is JsonException or OperationCanceledException or CloneBenchException)
        {
            VerboseLog.Write($"npm did not list its settings: {error.Message}");
            return [];
        }
    }
}

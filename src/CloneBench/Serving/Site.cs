using System.Net;
using System.Text.RegularExpressions;

namespace CloneBench.Serving;

/// <summary>What a user passed as URL: an address, or a folder that is served for as long as this lives.</summary>
internal sealed partial class Site : IAsyncDisposable
{
    private readonly LoopbackServer? _server;

    private Site(Uri url, LoopbackServer? server) =>
        (Url, Login, _server) = (HttpLogin.RemoveFrom(url), HttpLogin.In(url), server);

    /// <summary>The page that a replay starts on.</summary>
    public Uri Url { get; }

    /// <summary>The <c>user:password@</c> that the address came with, which <see cref="Url"/> no longer has.</summary>
    public HttpLogin? Login { get; }

    /// <summary>The full path of the folder that is served, if it is one.</summary>
    public string? Folder { get; private init; }

    public bool IsFolder => _server is not null;

    public static async Task<Site> OpenAsync(string urlOrFolder, CancellationToken cancellation)
    {
        var text = urlOrFolder.Trim();
        if (text.StartsWith("file://", StringComparison.OrdinalIgnoreCase) && Uri.TryCreate(text, UriKind.Absolute, out var file))
            text = file.LocalPath;
        if (Directory.Exists(text))
            return await ServeAsync(text, "", cancellation);
        if (File.Exists(text))
            return await ServeAsync(Path.GetDirectoryName(Path.GetFullPath(text))!, Path.GetFileName(text), cancellation);
        return new Site(
            ParseUrl(text)
                ?? throw new CloneBenchException(
                    $"\"{WithoutLogin(urlOrFolder)}\" is neither an http or https address nor a folder that exists."
                ),
            server: null
        );
    }

    /// <summary>What the user passed, fit to be shown or stored.</summary>
    public static string WithoutLogin(string urlOrFolder) =>
        Path.Exists(urlOrFolder) ? urlOrFolder : LoginPart().Replace(urlOrFolder, "");

    /// <summary>Reads an address that may lack its scheme. Null if it is not a web address.</summary>
    public static Uri? ParseUrl(string text)
    {
        if (!text.Contains("://", StringComparison.Ordinal))
        {
            if (BareAddress().Match(text) is not { Success: true } bare)
                return null;
            var host = bare.Groups["host"].Value;
            var local =
                bare.Groups["port"].Success
                || host.EndsWith("localhost", StringComparison.OrdinalIgnoreCase)
                || IPAddress.TryParse(host, out _);
            text = $"{(local ? "http" : "https")}://{text}";
        }

        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            return null;
        // Servers print the address they bind, and browsers refuse that one.
        return url.Host is "0.0.0.0" or "[::]" ? new UriBuilder(url) { Host = "localhost" }.Uri : url;
    }

    public ValueTask DisposeAsync() => _server?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static async Task<Site> ServeAsync(string folder, string page, CancellationToken cancellation)
    {
        var server = await LoopbackServer.StartAsync(new StaticFolder(folder).RespondAsync, cancellation: cancellation);
        return new Site(new Uri(server.Url, Uri.EscapeDataString(page)), server) { Folder = Path.GetFullPath(folder) };
    }

    // A host has a dot or a port, or is localhost: "samples/typo" is a missing folder, not a site.
    [GeneratedRegex(
        @"^([^/?#@:]+:[^/?#@]*@)?(?<host>localhost|[\w-]+(\.[\w-]+)+(?<!\.html?)|\[[0-9a-f:]+\]"
            + @"|[\w-]+(?=:[0-9]))(?<port>:[0-9]+)?([/?#].*)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex BareAddress();

    [GeneratedRegex(@"(?<=^\s*\w+://)[^/?#]*@|^\s*[^/?#@:]+:[^/?#]*@")]
    private static partial Regex LoginPart();
}

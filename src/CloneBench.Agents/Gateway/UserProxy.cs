using System.Globalization;
using System.Net;
using CloneBench.Agents.Host;

namespace CloneBench.Agents.Gateway;

/// <summary>
/// The proxy that the user's variables name, read as curl and npm read them. In .NET's own reading, <c>example.com</c>
/// in <c>NO_PROXY</c> would not cover the names below it, and <c>*</c> and address ranges would cover nothing.
/// </summary>
internal sealed class UserProxy : IWebProxy
{
    private readonly Uri? _forHttp;
    private readonly Uri? _forHttps;
    private readonly string[] _exceptions;

    public UserProxy(Func<string, string?> environment)
    {
        string? Read(params string[] names) =>
            names
                .SelectMany(name => (string?[])[environment(name.ToLowerInvariant()), environment(name)])
                .FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));

        _forHttp = Parse(Read("HTTP_PROXY", "ALL_PROXY"), "HTTP_PROXY");
        _forHttps = Parse(Read("HTTPS_PROXY", "ALL_PROXY", "HTTP_PROXY"), "HTTPS_PROXY");
        _exceptions = (Read("NO_PROXY") ?? "").ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        Credentials = LoginOf(_forHttps) ?? LoginOf(_forHttp);
    }

    public ICredentials? Credentials { get; set; }

    /// <summary>The user name and password in a proxy's address.</summary>
    public static NetworkCredential? LoginOf(Uri? proxy) =>
        proxy?.UserInfo.Split(':', 2) is [{ Length: > 0 } user, .. var password]
            ? new(Uri.UnescapeDataString(user), Uri.UnescapeDataString(string.Concat(password)))
            : null;

    public Uri? GetProxy(Uri destination)
    {
        if (HostRule.NamesLoopback(destination.IdnHost) || Array.Exists(_exceptions, entry => Covers(entry, destination)))
            return null;
        return destination.Scheme == Uri.UriSchemeHttp ? _forHttp : _forHttps;
    }

    public bool IsBypassed(Uri host) => GetProxy(host) is null;

    private static Uri? Parse(string? text, string variable)
    {
        if (text is null)
            return null;
        var url = text.Contains("://", StringComparison.Ordinal) ? text.Trim() : $"http://{text.Trim()}";
        // The value is not shown, since it may hold a password.
        return Uri.TryCreate(url, UriKind.Absolute, out var proxy)
            ? proxy
            : throw new CloneBenchException($"{variable} must be an address such as http://proxy.example.com:3128.");
    }

    private static bool Covers(string entry, Uri destination)
    {
        if (IPNetwork.TryParse(entry, out var range))
            return IPAddress.TryParse(destination.IdnHost, out var address) && range.Contains(address);

        var port = string.Create(CultureInfo.InvariantCulture, $":{destination.Port}");
        var name = (entry.EndsWith(port, StringComparison.Ordinal) ? entry[..^port.Length] : entry).TrimStart('*', '.');
        return entry == "*" || $".{destination.IdnHost}".EndsWith($".{name}", StringComparison.Ordinal);
    }
}

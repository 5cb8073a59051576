using System.Net;

namespace CloneBench.Agents.Host;

/// <summary>One entry of an agent file's <c>hosts</c>, or of <c>--allow-host</c>.</summary>
/// <param name="Name">A host name or an address. One that begins with <c>*.</c> stands for all names below it.</param>
/// <param name="Port">Null stands for 80 and 443.</param>
internal sealed record HostRule(string Name, int? Port)
{
    private const string Wildcard = "*.";

    public bool IsLoopback => NamesLoopback(Name);

    public static HostRule Of(Uri address) => new(Normalize(address.IdnHost), address.Port);

    /// <param name="text">Such as <c>example.com</c>, <c>*.example.com</c>, <c>localhost:4873</c> or a whole URL.</param>
    /// <param name="source">The flag or the field, for the message.</param>
    public static HostRule Parse(string text, string source)
    {
        var given = text.Trim();
        var wildcard = given.StartsWith(Wildcard, StringComparison.Ordinal) ? Wildcard : "";
        var rest = given[wildcard.Length..];

        // A scheme that .NET does not know has no default port, so a port is only there if it was given.
        var url = rest.Contains("://", StringComparison.Ordinal) ? rest : $"host://{rest}";
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address) || !IsHostAndPort(address))
        {
            throw new CloneBenchException(
                $"{source} takes a host such as example.com, *.example.com or localhost:4873, but has \"{text}\"."
            );
        }

        var rule = new HostRule(wildcard + Normalize(address.IdnHost), address.Port > 0 ? address.Port : null);
        return rule is { IsLoopback: true, Port: null }
            ? throw new CloneBenchException($"{source} needs a port for this machine, as in {given}:4873.")
            : rule;
    }

    public static bool NamesLoopback(string host) =>
        Normalize(host) == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public bool Allows(string host, int port)
    {
        var portMatches = Port is null ? port is 80 or 443 : port == Port;
        var name = Normalize(host);
        var nameMatches = Name.StartsWith(Wildcard, StringComparison.Ordinal)
            ? name.EndsWith(Name[1..], StringComparison.Ordinal)
            : name == Name;
        return portMatches && nameMatches;
    }

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public override string ToString()
    {
        var host = Name.Contains(':') ? $"[{Name}]" : Name;
        return Port is null ? host : FormattableString.Invariant($"{host}:{Port}");
    }

    private static bool IsHostAndPort(Uri address) =>
        address.HostNameType is UriHostNameType.Dns or UriHostNameType.IPv4 or UriHostNameType.IPv6
        && address.UserInfo.Length == 0
        && address.Port != 0;

    private static string Normalize(string host) => host.Trim('[', ']').TrimEnd('.').ToLowerInvariant();
}

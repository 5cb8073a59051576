using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using CloneBench.Agents.Gateway;
using CloneBench.Agents.Host;
using CloneBench.Serving;
using CloneBench.Tests.Agents.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents.Gateway;

/// <summary>The gateway as an HTTP proxy. Every connection here goes to a server that the test started.</summary>
[Trait("Tier", "Quick")]
public sealed class HostProxyTests
{
    [Fact]
    public async Task An_allowed_host_is_reached_and_its_neighbouring_port_is_refused_and_logged()
    {
        var visits = 0;
        await using var other = await LoopbackServer.StartAsync(http => http.Response.WriteAsync($"Visit {++visits}"));
        await using var rig = await GatewayRig.StartAsync(
            (options, provider) => options with { Hosts = [HostRule.Of(provider)] }
        );
        using var client = new HttpClient(rig.CreateHandler(asProxy: true));

        var allowed = await client.GetStringAsync(new Uri(rig.ProviderUrl, "/left-pad?v=1"));
        var refused = await client.GetAsync(other.Url);
        await using var tunnel = await rig.ConnectAsync();

        Assert.Equal((GatewayRig.Answer, "/left-pad?v=1"), (allowed, Assert.Single(rig.Received).Target));
        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);
        Assert.StartsWith("HTTP/1.1 403", await SendAsync(tunnel, $"CONNECT {other.Url.Authority} HTTP/1.1"));
        Assert.Equal(0, visits);
        Assert.Contains($"refused {other.Url.Authority}: ", rig.RefusalLog);
    }

    [Fact]
    public async Task A_tunnel_carries_bytes_both_ways()
    {
        await using var rig = await GatewayRig.StartAsync(
            (options, provider) => options with { Hosts = [HostRule.Of(provider)] }
        );
        await using var tunnel = await rig.ConnectAsync();

        Assert.StartsWith("HTTP/1.1 200", await SendAsync(tunnel, $"CONNECT {rig.ProviderUrl.Authority} HTTP/1.1"));
        Assert.Contains("Server: Kestrel", await SendAsync(tunnel, "GET /inside HTTP/1.1\r\nHost: x"));
        Assert.Equal("/inside", Assert.Single(rig.Received).Target);
    }

    [Fact]
    public async Task A_tunnel_to_an_allowed_host_is_closed_if_its_handshake_names_another()
    {
        await using var rig = await GatewayRig.StartAsync(
            (options, provider) => options with { Hosts = [HostRule.Of(provider)] }
        );
        await using var tunnel = await rig.ConnectAsync();
        await SendAsync(tunnel, $"CONNECT {rig.ProviderUrl.Authority} HTTP/1.1");
        await using var tls = new SslStream(tunnel);

        await Assert.ThrowsAsync<IOException>(() => tls.AuthenticateAsClientAsync("original.test"));

        Assert.Contains("refused original.test:", rig.RefusalLog);
    }

    [Fact]
    public async Task The_models_calls_go_through_the_users_proxy()
    {
        // The provider plays the proxy, so nothing looks the name up.
        await using var rig = await GatewayRig.StartAsync(
            (options, provider) =>
                options with
                {
                    Model = options.Model! with { Endpoint = new Uri("http://model.test/v1") },
                    Environment = name => name == "http_proxy" ? provider.Authority : null,
                }
        );

        await rig.CallAsync();

        Assert.Equal("http://model.test/v1/messages", Assert.Single(rig.Received).Target);
    }

    [Fact]
    public async Task A_tunnel_goes_through_the_users_proxy_with_its_password()
    {
        using var proxy = new TcpListener(IPAddress.Loopback, 0);
        proxy.Start();
        await using var rig = await GatewayRig.StartAsync(
            (options, _) =>
                options with
                {
                    Hosts = [HostRule.Parse("*.registry.test", "hosts")],
                    Environment = name => name == "HTTPS_PROXY" ? $"http://ann:p%40ss@{proxy.LocalEndpoint}" : null,
                }
        );
        await using var tunnel = await rig.ConnectAsync();

        var opening = SendAsync(tunnel, "CONNECT npm.registry.test:443 HTTP/1.1");
        using var accepted = await proxy.AcceptTcpClientAsync();
        var asked = await ReadHeadAsync(accepted.GetStream());
        var carried = SendAsync(accepted.GetStream(), "HTTP/1.1 200 OK");
        await opening;
        await tunnel.WriteAsync("hello\r\n\r\n"u8.ToArray());

        Assert.StartsWith("CONNECT npm.registry.test:443 HTTP/1.1", asked);
        Assert.Contains($"Proxy-Authorization: Basic {Convert.ToBase64String("ann:p@ss"u8)}", asked);
        Assert.Equal("hello\r\n\r\n", await carried);
    }

    [Theory]
    [InlineData("corp.test", "https://npm.corp.test", false)]
    [InlineData(".corp.test, other.test", "https://corp.test", false)]
    [InlineData("corp.test", "https://evilcorp.test", true)]
    [InlineData("corp.test:8443", "https://corp.test", true)]
    [InlineData("192.0.2.0/24", "https://192.0.2.7", false)]
    [InlineData("*", "https://corp.test", false)]
    [InlineData("", "http://localhost:4873", false)]
    public void The_users_exceptions_are_read_as_curl_reads_them(string exceptions, string address, bool isProxied)
    {
        var proxy = new UserProxy(name =>
            name switch
            {
                "HTTP_PROXY" => "proxy.test:3128",
                "NO_PROXY" => exceptions,
                _ => null,
            }
        );

        Assert.Equal(isProxied, proxy.GetProxy(new Uri(address)) is not null);
    }

    [Theory]
    [InlineData("Example.test", "example.test.", 443, true)]
    [InlineData("example.test", "example.test", 22, false)]
    [InlineData("example.test", "www.example.test", 443, false)]
    [InlineData("*.example.test", "a.b.example.test", 80, true)]
    [InlineData("*.example.test", "badexample.test", 80, false)]
    [InlineData(" https://example.test/v1 ", "example.test", 443, true)]
    [InlineData("example.test:8443", "example.test", 443, false)]
    [InlineData("[::1]:4873", "::1", 4873, true)]
    public void A_host_is_read_as_people_type_it(string text, string host, int port, bool isAllowed)
    {
        var rule = HostRule.Parse(text, "--allow-host");

        Assert.Equal(isAllowed, rule.Allows(host, port));
        Assert.Equal(rule, HostRule.Parse(rule.ToString(), "--allow-host"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("*")]
    [InlineData("a.test,b.test")]
    [InlineData("a.test:https")]
    [InlineData("ann:secret@a.test")]
    [InlineData("localhost")]
    public void What_is_not_one_host_is_refused(string text) =>
        Assert.StartsWith(
            "--allow-host ",
            Assert.Throws<CloneBenchException>(() => HostRule.Parse(text, "--allow-host")).Message
        );

    private static async Task<string> SendAsync(Stream stream, string head)
    {
        await stream.WriteAsync(Encoding.ASCII.GetBytes($"{head}\r\n\r\n"));
        return await ReadHeadAsync(stream);
    }

    private static async Task<string> ReadHeadAsync(Stream stream)
    {
        var (head, next) = ("", new byte[1]);
        while (!head.EndsWith("\r\n\r\n", StringComparison.Ordinal) && await stream.ReadAsync(next) > 0)
            head += (char)next[0];
        return head;
    }
}

using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace CloneBench.Agents.Gateway;

/// <summary>How the gateway reaches other machines: by way of the user's proxy, and trusting the user's certificates.</summary>
internal sealed class OutsideNetwork : IDisposable
{
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(15);

    private readonly UserProxy _proxy;
    private readonly X509Certificate2Collection _extraRoots;
    private readonly HttpMessageInvoker _toProxy;

    public OutsideNetwork(Func<string, string?> environment)
    {
        _proxy = new UserProxy(environment);
        _extraRoots = ReadExtraRoots(environment("NODE_EXTRA_CA_CERTS"));
        Handler = CreateHandler(_proxy);
        Client = new HttpMessageInvoker(Handler);
        _toProxy = new HttpMessageInvoker(CreateHandler(proxy: null));
    }

    /// <summary>It follows no redirect, so a key goes only where it was sent.</summary>
    public HttpMessageHandler Handler { get; }

    public HttpMessageInvoker Client { get; }

    /// <summary>A plain connection to the host and port of an address.</summary>
    /// <exception cref="IOException">There is none to be had.</exception>
    public async Task<Stream> ConnectAsync(Uri target, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(ConnectLimit);
        try
        {
            return _proxy.GetProxy(target) is { } proxy
                ? await ConnectThroughAsync(proxy, target, limit.Token)
                : await ConnectDirectlyAsync(new DnsEndPoint(target.IdnHost, target.Port), limit.Token);
        }
        catch (Exception error) when (error is SocketException or HttpRequestException or NotSupportedException)
        {
            throw new IOException(error.Message, error);
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException("The connection timed out.", error);
        }
    }

    public void Dispose()
    {
        Client.Dispose();
        _toProxy.Dispose();
    }

    /// <summary>
    /// The agents' own programs read this variable. .NET reads only <c>SSL_CERT_FILE</c> and <c>SSL_CERT_DIR</c>.
    /// </summary>
    private static X509Certificate2Collection ReadExtraRoots(string? path)
    {
        X509Certificate2Collection roots = [];
        try
        {
            if (File.Exists(path))
                roots.ImportFromPemFile(path);
            return roots;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new CloneBenchException($"NODE_EXTRA_CA_CERTS names {path}, which cannot be read: {error.Message}", error);
        }
    }

    private static async ValueTask<Stream> ConnectDirectlyAsync(DnsEndPoint target, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(target, cancellation);
            ProbeWhileIdle(socket);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>
    /// A network that has gone looks like a model that is thinking. The probes tell them apart within a minute.
    /// </summary>
    private static void ProbeWhileIdle(Socket socket)
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 20);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 4);
    }

    private async Task<Stream> ConnectThroughAsync(Uri proxy, Uri target, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Connect, proxy);
        request.Headers.Host = FormattableString.Invariant(
            $"{(target.HostNameType == UriHostNameType.IPv6 ? target.Host : target.IdnHost)}:{target.Port}"
        );
        if (UserProxy.LoginOf(proxy) is { } login)
        {
            var basic = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{login.UserName}:{login.Password}"));
            request.Headers.ProxyAuthorization = new AuthenticationHeaderValue("Basic", basic);
        }

        var response = await _toProxy.SendAsync(request, cancellation);
        if (response.StatusCode == HttpStatusCode.OK)
            return await response.Content.ReadAsStreamAsync(cancellation);
        response.Dispose();
        throw new IOException(FormattableString.Invariant($"Your proxy answered HTTP {(int)response.StatusCode}."));
    }

    private SocketsHttpHandler CreateHandler(UserProxy? proxy) =>
        new()
        {
            Proxy = proxy,
            UseProxy = proxy is not null,
            AllowAutoRedirect = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            ConnectTimeout = ConnectLimit,
            ConnectCallback = (context, cancellation) => ConnectDirectlyAsync(context.DnsEndPoint, cancellation),
            // A vendor's addresses change within six hours.
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
            SslOptions = { RemoteCertificateValidationCallback = _extraRoots.Count > 0 ? IsTrusted : null },
        };

    private bool IsTrusted(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (errors != SslPolicyErrors.RemoteCertificateChainErrors || certificate is not X509Certificate2 server || chain is null)
            return errors == SslPolicyErrors.None;
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(_extraRoots);
        return chain.Build(server);
    }
}

using System.Buffers;
using System.IO.Pipelines;
using System.Net.Sockets;
using CloneBench.Agents.Host;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Utilities.Tls;

namespace CloneBench.Agents.Gateway;

/// <summary>
/// An HTTP proxy for the allowed hosts. Any other host is refused by its name, before it is looked up.
/// </summary>
internal sealed class HostProxy(IReadOnlyList<HostRule> allowed, OutsideNetwork outside, RefusalLog refusals)
{
    private const string NotAllowed = "It is not among the agent's hosts, and --allow-host does not name it.";
    private const byte TlsHandshake = 0x16;

    /// <summary>Passes on a request for an <c>http:</c> address.</summary>
    public async Task ForwardAsync(HttpContext http, Uri target, IHttpForwarder forwarder)
    {
        if (Admit(target.IdnHost, target.Port))
        {
            var origin = target.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
            await forwarder.SendAsync(http, origin, outside.Client);
            return;
        }

        http.Response.StatusCode = StatusCodes.Status403Forbidden;
        await http.Response.WriteAsync($"CloneBench's gateway refused {target.Authority}. {NotAllowed}\n");
    }

    /// <summary>Answers a CONNECT request, and carries bytes both ways until the far side has finished.</summary>
    public async Task TunnelAsync(ConnectionContext connection, Uri target, CancellationToken closing)
    {
        var client = connection.Transport;
        if (!Admit(target.IdnHost, target.Port))
        {
            await ConnectRequest.AnswerAsync(client, "403 Refused by CloneBench's gateway", closing);
            return;
        }

        await using var remote = await TryConnectAsync(client, target, closing);
        if (remote is null)
            return;
        await ConnectRequest.AnswerAsync(client, "200 OK", closing);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(closing);
        var sending = SendAsync(client.Input, remote, target, ending);
        // Either side may hang up at any time, and the other learns of it when its own connection closes.
        await remote.CopyToAsync(client.Output, ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ending.CancelAsync();
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The server that a TLS handshake asks for. It is empty if there is no handshake, or no name in it.</summary>
    private static async Task<string> PeekServerNameAsync(PipeReader input, CancellationToken cancellation)
    {
        const int HeaderLength = 5;
        while (true)
        {
            var read = await input.ReadAsync(cancellation);
            var bytes = read.Buffer.ToArray();
            var isHandshake = bytes is [TlsHandshake, ..];
            var isWhole = bytes.Length >= HeaderLength && bytes.Length >= HeaderLength + (bytes[3] << 8 | bytes[4]);
            if (isHandshake && !isWhole && !read.IsCompleted)
            {
                input.AdvanceTo(read.Buffer.Start, read.Buffer.End);
                continue;
            }

            input.AdvanceTo(read.Buffer.Start);
            if (!isHandshake)
                return "";
            var frame = default(TlsFrameHelper.TlsFrameInfo);
            return TlsFrameHelper.TryGetFrameInfo(bytes, ref frame) ? frame.TargetName ?? "" : "an unreadable TLS handshake";
        }
    }

    private async Task<Stream?> TryConnectAsync(IDuplexPipe client, Uri target, CancellationToken closing)
    {
        try
        {
            return await outside.ConnectAsync(target, closing);
        }
        catch (IOException error)
        {
            await ConnectRequest.AnswerAsync(client, $"502 {error.Message.ReplaceLineEndings(" ")}", closing);
            return null;
        }
    }

    private async Task SendAsync(PipeReader input, Stream remote, Uri target, CancellationTokenSource ending)
    {
        var awaitsAnswer = false;
        try
        {
            // Many sites share a CDN's addresses, and the name in the handshake decides which of them answers.
            var serverName = await PeekServerNameAsync(input, ending.Token);
            var isLocalName = HostRule.NamesLoopback(serverName) && HostRule.NamesLoopback(target.IdnHost);
            if (serverName.Length > 0 && !isLocalName && !Admit(serverName, target.Port))
                return;

            await input.CopyToAsync(remote, ending.Token);
            if (remote is NetworkStream direct)
            {
                direct.Socket.Shutdown(SocketShutdown.Send);
                awaitsAnswer = true;
            }
        }
        finally
        {
            if (!awaitsAnswer)
                await ending.CancelAsync();
        }
    }

    private bool Admit(string host, int port)
    {
        if (allowed.Any(rule => rule.Allows(host, port)))
            return true;
        refusals.Add(new HostRule(host, port).ToString(), NotAllowed);
        return false;
    }
}

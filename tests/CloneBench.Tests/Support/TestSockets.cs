using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http.Features;

namespace CloneBench.Tests.Support;

/// <summary>WebSockets for a <see cref="TestSite"/>.</summary>
internal static class TestSockets
{
    private const string HandshakeSalt = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

    /// <summary>
    /// Accepts sockets at this path, and keeps each open after <paramref name="talk"/> until the browser leaves.
    /// </summary>
    public static TestSite Socket(this TestSite site, string path, Func<WebSocket, Task> talk) => site.Route(path, async http =>
        {
            var key = Encoding.ASCII.GetBytes(http.Request.Headers.SecWebSocketKey + HandshakeSalt);
            http.Response.Headers.Upgrade = "websocket";
            http.Response.Headers.SecWebSocketAccept = Convert.ToBase64String(
                CryptographicOperations.HashData(HashAlgorithmName.SHA1, key)
            );
            var stream = await http.Features.GetRequiredFeature<IHttpUpgradeFeature>().UpgradeAsync();
            using var socket = WebSocket.CreateFromStream(stream, new WebSocketCreationOptions { IsServer = true });
            await talk(socket);
            await Task.Delay(Timeout.Infinite, http.RequestAborted);
        });

    public static async Task SendAfterAsync(this WebSocket socket, TimeSpan delay, string text)
    {
        await Task.Delay(delay);
        await socket.SendAsync(
            Encoding.UTF8.GetBytes(text),
            WebSocketMessageType.Text,
            endOfMessage: true,
            CancellationToken.None
        );
    }

    public static async Task<string> ReceiveTextAsync(this WebSocket socket)
    {
        var buffer = new byte[1024];
        var received = await socket.ReceiveAsync(buffer, CancellationToken.None);
        return Encoding.UTF8.GetString(buffer, 0, received.Count);
    }
}

using System.Net;
using System.Net.Sockets;

namespace CloneBench.Agents.Host;

/// <summary>
/// Ports for agents' servers, from below the range that the system hands to outgoing connections, so that they stay free for
/// hours.
/// </summary>
internal static class PortAllocator
{
    private const int First = 15_000;
    private const int Count = 15_000;

    // Other benchmarks on this machine begin elsewhere.
    private static int _next = Random.Shared.Next(Count);

    public static int Take() =>
        Enumerable.Range(0, Count).Select(_ => First + Interlocked.Increment(ref _next) % Count).First(IsFree);

    private static bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return false;
        }
    }
}

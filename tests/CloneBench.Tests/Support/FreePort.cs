using System.Net;
using System.Net.Sockets;

namespace CloneBench.Tests.Support;

internal static class FreePort
{
    /// <summary>A loopback port that nothing listens on, for a server that must be told its port.</summary>
    public static int Find()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}

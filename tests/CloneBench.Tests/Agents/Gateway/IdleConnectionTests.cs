using System.Text;
using CloneBench.Tests.Agents.Support;

namespace CloneBench.Tests.Agents.Gateway;

public sealed class IdleConnectionTests
{
    /// <summary>Kestrel looks for connections to close once a second, by the real clock.</summary>
    private static readonly TimeSpan TwoLooks = TimeSpan.FromSeconds(2.2);

    [Fact]
    public async Task A_connection_stays_open_while_its_agent_is_silent_between_requests_or_within_one()
    {
        await using var rig = await GatewayRig.StartAsync();
        await using var between = await rig.ConnectAsync();
        await using var within = await rig.ConnectAsync();
        const string Beginning = "GET /v1/models HTTP/1.1\r\nHost: x\r\n";
        const string End = $"x-api-key: {GatewayRig.StandIn}\r\n\r\n";
        await between.WriteAsync(Encoding.ASCII.GetBytes(Beginning + End));
        await within.WriteAsync(Encoding.ASCII.GetBytes(Beginning));

        await Task.Delay(TwoLooks);
        await between.WriteAsync(Encoding.ASCII.GetBytes(Beginning + End));
        await within.WriteAsync(Encoding.ASCII.GetBytes(End));

        await GatewayRig.UntilAsync(() => rig.Received.Count == 3);
        using var reply = new StreamReader(within);
        Assert.Equal("HTTP/1.1 200 OK", await reply.ReadLineAsync());
    }
}

using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using CloneBench.Authoring.Exploring;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace CloneBench.Tests.Exploring;

public class BoundaryTests
{
    private const string Talkative = """
        <h1>Talkative</h1><form method=post action=/form><input name=note type=email aria-label=Note><button>Send</button></form>
        <script>
          fetch('/fetch', { method: 'POST' }).catch(() => {});
          fetch('/lasting', { method: 'PUT', keepalive: true }).catch(() => {});
          const request = new XMLHttpRequest(); request.open('PATCH', '/xhr'); request.send();
          navigator.sendBeacon('/beacon', 'x');
          addEventListener('pagehide', () => navigator.sendBeacon('/goodbye', 'x'));
          navigator.serviceWorker.register('/service.js');
          const socket = new WebSocket(`ws://${location.host}/socket`);
          socket.onopen = () => socket.send('hello');
          const worker = new Worker('/worker.js');
          document.body.ariaBusy = true;
          Promise.all([new Promise(done => worker.onmessage = done), new Promise(done => socket.addEventListener('open', done))])
            .then(() => fetch('/ready')).then(() => document.body.ariaBusy = false);
        </script>
        """;

    private const string Worker = """
        const socket = new WebSocket(`ws://${location.host}/worker-socket`);
        socket.onopen = () => { socket.send('hello'); fetch('worker-fetch', { method: 'POST' }).catch(() => {}).then(() => postMessage(0)) };
        """;

    [Theory]
    [InlineData("http://localhost:3000/", true)]
    [InlineData("http://app.localhost/", true)]
    [InlineData("http://127.8.0.1/", true)]
    [InlineData("http://[::1]:8080/", true)]
    [InlineData("http://localhost.example/", false)]
    [InlineData("http://127.0.0.1.example/", false)]
    [InlineData("http://192.0.2.1/", false)]
    public void Loopback_is_told_by_the_address(string url, bool expected) =>
        Assert.Equal(expected, RequestPolicy.NamesLoopback(new Uri(url)));

    [Theory]
    [InlineData("http://localhost/", "POST", "http://localhost/save", null, "Write")]
    [InlineData("http://localhost/", "POST", "https://api.example/save", null, "Withheld")]
    [InlineData("https://shop.example/", "POST", "http://localhost/save", null, "Withheld")]
    [InlineData("https://shop.example/", "HEAD", "https://api.example/items", null, "Read")]
    [InlineData("https://shop.example/", "GET", "https://shop.example/users/sign_out", null, "Destructive")]
    [InlineData("http://localhost/", "DELETE", "http://localhost/items/1", null, "Destructive")]
    [InlineData("http://localhost/", "POST", "http://localhost/items/1", "_method=delete", "Destructive")]
    [InlineData(
        "http://localhost/",
        "POST",
        "http://localhost/graphql",
        """{"query":"mutation { deleteItem(id: 1) }"}""",
        "Destructive"
    )]
    public void A_request_is_judged_by_both_its_ends_and_by_what_it_asks(
        string site,
        string method,
        string url,
        string? body,
        string expected
    ) =>
        Assert.Equal(
            expected,
            new RequestPolicy(new Uri(site), AllowWrites: false, RequestPolicy.NamesLoopback)
                .Judge(method, new Uri(url), RequestKind.Data, body)
                .ToString()
        );

    [Fact]
    public async Task Off_loopback_only_GET_is_sent_while_exploring_and_recording()
    {
        using var temp = new TempFolder();
        var heard = new ConcurrentQueue<string>();
        await using var site = await StartTalkativeAsync(heard);

        var report = await Exploration.RunAsync(
            site.Url,
            temp["out"],
            Walks.Small with
            {
                IsLoopback = _ => false,
            },
            Engine.Browsers,
            CancellationToken.None
        );

        Assert.Empty(heard);
        Assert.Single(report.Recordings);
        Assert.Empty(report.Findings);
        Assert.Contains("/ready", site.Requests);
        Assert.DoesNotContain("/service.js", site.Requests);
        Assert.Superset(
            new HashSet<string>
            {
                "POST /fetch",
                "PUT /lasting",
                "PATCH /xhr",
                "BEACON /beacon",
                "POST /worker-fetch",
                "POST /form",
            },
            report.Avoided.Where(avoided => avoided.Reason == AvoidedControl.Write).Select(avoided => avoided.What).ToHashSet()
        );
    }

    [Fact]
    public async Task With_writes_allowed_the_same_page_is_heard()
    {
        var heard = new ConcurrentQueue<string>();
        await using var site = await StartTalkativeAsync(heard);

        await Walks.ReportAsync(site.Url, Walks.Small with { IsLoopback = _ => false, AllowWrites = true, MaxStates = 2 });

        Assert.Superset(
            new HashSet<string>
            {
                "/fetch",
                "/lasting",
                "/xhr",
                "/beacon",
                "/socket",
                "/worker-socket",
                "/worker-fetch",
                "/form",
            },
            heard.ToHashSet()
        );
    }

    [Fact]
    public async Task It_stays_on_the_origin_and_neither_logs_out_nor_deletes()
    {
        await using var other = await TestSite.StartAsync("<h1>Elsewhere</h1>");
        await using var site = await TestSite.StartAsync(
            $$"""
            <a href="{{other.Url}}">Partner</a> <a href=/away>Offer</a> <a href=/users/sign_out>Bye</a>
            <button onclick="fetch('/pressed')"><i class=fa-trash>x</i></button>
            <button onclick="location = '{{other.Url}}'">Visit</button>
            <button id=tidy>Tidy</button> <button id=again>Start over</button>
            <script>
              tidy.onclick = () => fetch('/item', { method: 'DELETE' });
              again.onclick = () => confirm('Delete everything?') && fetch('/confirmed');
            </script>
            """
        );
        site.Route("/away", http =>
        {
            http.Response.Redirect(other.Url);
            return Task.CompletedTask;
        });

        var report = await Walks.ReportAsync(site.Url, Walks.Small with { AllowWrites = true });

        Assert.Empty(other.Requests);
        Assert.Equal(["/", "/away"], site.Requests.Distinct().Order());
        Assert.Single(report.States);
        Assert.Empty(report.Findings);
        Assert.Contains(new AvoidedControl("DELETE /item", AvoidedControl.Destructive), report.Avoided);
    }

    /// <summary>A site that writes in every way it can, and notes the path of each write that arrives.</summary>
    private static async Task<TestSite> StartTalkativeAsync(ConcurrentQueue<string> heard)
    {
        var site = (await TestSite.StartAsync(Talkative))
            .Text("/worker.js", "text/javascript", Worker)
            .Text("/ready", "text/plain", "");
        foreach (var path in new[] { "/fetch", "/lasting", "/xhr", "/beacon", "/goodbye", "/worker-fetch", "/form" })
        {
            site.Route(path, http =>
            {
                heard.Enqueue(path);
                return http.Response.WriteAsync("Thanks");
            });
        }

        async Task ListenAsync(HttpContext http)
        {
#pragma warning disable CA5350 // The WebSocket handshake is defined with SHA-1.
            var accept = SHA1.HashData(
                Encoding.ASCII.GetBytes(http.Request.Headers.SecWebSocketKey + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")
            );
#pragma warning restore CA5350
            (http.Response.Headers.Upgrade, http.Response.Headers.SecWebSocketAccept) = (
                "websocket",
                Convert.ToBase64String(accept)
            );
            var stream = await http.Features.GetRequiredFeature<IHttpUpgradeFeature>().UpgradeAsync();
            var start = new byte[1];
            // A text frame, not the one that closes.
            if (await stream.ReadAsync(start) == 1 && start[0] == 0x81)
                heard.Enqueue(http.Request.Path);
        }

        return site.Route("/socket", ListenAsync).Route("/worker-socket", ListenAsync);
    }
}

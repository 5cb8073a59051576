using System.Diagnostics;
using CloneBench.Imaging;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using OpenCvSharp;

namespace CloneBench.Tests.Capture;

/// <summary>Each page turns green when something that the page's clock does not govern has come.</summary>
public class OutsideWorkTests
{
    private const string Ready = "<body><script>const ready = () => document.body.style.background = '#0f0'</script>";
    private const string Socket = "const socket = new WebSocket(`ws://${location.host}/socket`);";

    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(600);

    [Theory]
    [InlineData(
        "const w = new Worker('/worker.js'); w.onmessage = ready; w.postMessage(1)",
        "onmessage = () => setTimeout(() => postMessage(1), 600)"
    )]
    [InlineData(
        "const w = new Worker('/worker.js'); w.onmessage = (e) => e.data == 'done' && ready(); w.postMessage(1)",
        "onmessage = () => { postMessage('begun'); for (const t = Date.now(); Date.now() - t < 2200; ); postMessage('done') }"
    )]
    [InlineData("new SharedWorker('/worker.js').port.onmessage = ready", "onconnect = (e) => e.ports[0].postMessage(1)")]
    [InlineData(
        """
            navigator.serviceWorker.register('/worker.js');
            navigator.serviceWorker.ready.then(({ active }) => {
              const { port1, port2 } = new MessageChannel();
              port1.onmessage = ready;
              active.postMessage(1, [port2]);
            })
            """,
        "oninstall = (e) => e.waitUntil(new Promise((r) => setTimeout(r, 400))); onmessage = (e) => setTimeout(() => "
            + "e.ports[0].postMessage(1), 400)"
    )]
    public async Task A_worker_is_waited_for(string page, string worker)
    {
        await using var site = await TestSite.StartAsync($"{Ready}<script>{page}</script>");
        site.Text("/worker.js", "text/javascript", worker);

        await AssertGreenWithoutNotesAsync(site);
    }

    [Theory]
    [InlineData(
        """
            const open = indexedDB.open('db');
            open.onupgradeneeded = () => open.result.createObjectStore('rows');
            const put = (n) => n == 150 ? setTimeout(ready, 1000) : (open.result.transaction('rows', 'readwrite').objectStore('rows').put(n, n).onsuccess = () => put(n + 1));
            open.onsuccess = () => put(0)
            """
    )]
    [InlineData(
        """
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = ({ data }) => data == 2000 ? setTimeout(ready, 1000) : port2.postMessage(data + 1);
            port2.postMessage(0)
            """
    )]
    [InlineData(
        """
            crypto.subtle.importKey('raw', new Uint8Array(8), 'PBKDF2', false, ['deriveBits'])
              .then((key) => crypto.subtle.deriveBits({ name: 'PBKDF2', hash: 'SHA-256', salt: new Uint8Array(8), iterations: 5e5 }, key, 256))
              .then(() => setTimeout(ready, 1000))
            """
    )]
    public async Task The_browsers_own_background_work_takes_no_time_by_the_pages_clock(string script)
    {
        await using var site = await TestSite.StartAsync($"{Ready}<script>{script}</script>");

        await AssertGreenWithoutNotesAsync(site);
    }

    [Fact]
    public async Task A_sockets_first_message_is_waited_for()
    {
        await using var site = await TestSite.StartAsync($"{Ready}<script>{Socket} socket.onmessage = ready</script>");
        site.Socket("/socket", socket => socket.SendAfterAsync(TimeSpan.FromSeconds(2.2), "data"));

        await AssertGreenWithoutNotesAsync(site);
    }

    [Fact]
    public async Task Data_that_follows_a_sockets_receipt_is_waited_for()
    {
        await using var site = await TestSite.StartAsync(
            $"{Ready}<script>{Socket} socket.onopen = () => socket.send('subscribe'); socket.onmessage = (e) => e.data "
                + "== 'data' && setTimeout(ready, 300)</script>"
        );
        site.Socket("/socket", async socket =>
        {
            await socket.ReceiveTextAsync();
            await socket.SendAfterAsync(TimeSpan.Zero, "receipt");
            await socket.SendAfterAsync(Delay, "data");
        });

        await AssertGreenWithoutNotesAsync(site);
    }

    [Fact]
    public async Task Late_data_after_a_greeting_is_waited_for_while_the_page_says_that_it_is_loading()
    {
        const string Listener = "socket.onmessage = (e) => e.data == 'data' && (card.remove(), ready())";
        await using var site = await TestSite.StartAsync($"{Ready}<p id=card>Loading...</p><script>{Socket} {Listener}</script>");
        site.Socket("/socket", async socket =>
        {
            await socket.SendAfterAsync(TimeSpan.Zero, "hello");
            await socket.SendAfterAsync(TimeSpan.FromSeconds(2.5), "data");
        });

        await AssertGreenWithoutNotesAsync(site);
    }

    [Theory]
    [InlineData("new EventSource('/stream').addEventListener('done', ready)")]
    [InlineData("fetch('/stream').then((answer) => answer.body.pipeTo(new WritableStream())).then(ready)")]
    public async Task A_stream_is_waited_for(string script)
    {
        await using var site = await TestSite.StartAsync($"{Ready}<script>{script}</script>");
        site.Route("/stream", async http =>
        {
            http.Response.ContentType = "text/event-stream";
            await http.Response.WriteAsync(": begun\n\n");
            await Task.Delay(Delay);
            await http.Response.WriteAsync("event: done\ndata: 1\n\n");
        });

        await AssertGreenWithoutNotesAsync(site);
    }

    [Fact]
    public async Task A_job_that_is_polled_gets_the_real_time_that_the_page_thinks_it_has_had()
    {
        await using var site = await TestSite.StartAsync(
            $"{Ready}<script>const poll = () => fetch('/job').then(({{ ok }}) => ok ? ready() : setTimeout(poll, 400)); "
                + "poll()</script>"
        );
        var job = new Lazy<Stopwatch>(Stopwatch.StartNew);
        site.Route("/job", http =>
        {
            http.Response.StatusCode = job.Value.Elapsed > Delay ? 200 : 404;
            return Task.CompletedTask;
        });

        await AssertGreenWithoutNotesAsync(site);
    }

    [Fact]
    public async Task A_socket_that_says_nothing_is_given_up_once_in_a_visit_with_a_note()
    {
        await using var site = await TestSite.StartAsync($"<script>{Socket}</script>");
        site.Socket("/socket", _ => Task.CompletedTask);
        await using var visit = await Visit.ToAsync(site.Url);

        var first = await visit.CaptureAsync();
        var again = await visit.DoAsync("""{ "do": "goto", "url": "/?again" }""");

        Assert.Matches("^Stopped waiting for a message from ws://.*/socket.$", Assert.Single(first.Events.Notes));
        Assert.Empty(again.Events.Notes);
    }

    private static async Task AssertGreenWithoutNotesAsync(TestSite site)
    {
        await using var visit = await Visit.ToAsync(site.Url);

        var step = await visit.CaptureAsync();

        using var picture = Picture.Decode(step.Screenshot, "The screenshot");
        Assert.Equal(new Vec3b(0, 255, 0), picture.Pixels.At<Vec3b>(390, 600));
        Assert.Empty(step.Events.Notes);
    }
}

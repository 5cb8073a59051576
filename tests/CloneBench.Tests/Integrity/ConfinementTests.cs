using CloneBench.Tests.Support;

namespace CloneBench.Tests.Integrity;

public sealed class ConfinementTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Nothing_reaches_another_origin_and_each_attempt_is_logged()
    {
        await using var other = await TestSite.StartAsync("");
        await using var clone = await TestSite.StartAsync(
            $$"""
            <img src='{{other.Url}}image'><iframe src='{{other.Url}}frame'></iframe><img src=/away><img src=/own>
            <script>
              fetch('{{other.Url}}fetch');
              new WebSocket('ws{{other.Url[4..]}}socket');
              new Worker('/worker.js');
            </script>
            """
        );
        clone
            .Text("/worker.js", "text/javascript", $"fetch('{other.Url}worker')")
            .Route("/away", http =>
            {
                http.Response.Redirect($"{other.Url}redirect");
                return Task.CompletedTask;
            });
        _temp.Write("original/index.html", "<h1>Inbox</h1>");
        await Engine.RecordAsync(_temp["original"], _temp["recording"]);

        var run = await Engine.TestAsync(_temp["recording"], clone.Url, _temp, new TestOptions { Confine = true });

        Assert.Empty(other.Requests);
        Assert.Contains("/own", clone.Requests);
        Assert.Superset(
            new HashSet<string> { "fetch", "frame", "image", "redirect", "socket" },
            run.Summary.BlockedRequests!.Select(url => url.Split('/')[^1]).ToHashSet()
        );
        Assert.Contains($"Blocked {other.Url}frame, which is not on the clone's origin.", run.Log.Steps[0].Notes);
    }
}

using CloneBench.Capture;
using CloneBench.Imaging;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using OpenCvSharp;

namespace CloneBench.Tests.Recorder;

public sealed class SecretTests : IDisposable
{
    private const string Cookie = "c00kie-4f9a1b7c2d";
    private const string Token = "t0ken.8e3d5a6b9c1f";

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_storage_state_logs_in_for_recording_and_replay_and_none_of_it_is_written()
    {
        await using var site = await TestSite.StartAsync("");
        site.Text("/a.css", "text/css", $"h1 {{ color: teal; --who: '{Cookie}' }}")
            .Route("/", http =>
            {
                http.Response.ContentType = "text/html";
                return http.Response.WriteAsync(
                    http.Request.Cookies["sid"] != Cookie
                        ? "Please log in"
                        : $"""
                        <link rel=stylesheet href="/a.css?u={Cookie}"><meta name=csrf-token content=f0rgery-guard><h1 data-user={Cookie}>Your inbox</h1>
                        <p id=key style="position: absolute; top: 200px; margin: 0"></p><script>key.textContent = 'Key: ' + JSON.parse(localStorage.me).accessToken</script>
                        """
                );
            });
        var state = _temp.Write(
            "state.json",
            $$"""
            { "cookies": [{ "name": "sid", "value": "{{Cookie}}", "url": "{{site.Url}}", "httpOnly": true }], // saved by hand
              "origins": [{ "origin": "{{site.Url.TrimEnd(
                '/'
            )}}", "localStorage": [{ "name": "me", "value": "{\"accessToken\":\"{{Token}}\"}" }] }] }
            """
        );

        var recorded = await Recorded.FromAsync(
            site.Url,
            _temp["r"],
            """{ "type": "assert" }""",
            new() { StorageState = state, Video = true }
        );

        Assert.Contains("screenshots/0/dom.html", recorded.FilesWith("Your inbox"));
        Assert.StartsWith("assets", Assert.Single(recorded.FilesWith("color: teal")));
        Assert.All([Cookie, Token, "f0rgery-guard"], secret => Assert.Empty(recorded.FilesWith(secret)));
        using var picture = Picture.Load(_temp["r/screenshots/0/screenshot.png"]);
        using var key = new Mat(picture.Pixels, new Rect(8, 200, 100, 17));
        Assert.Equal(128, key.Mean().Val0, precision: 6);
        Assert.Equal("There is no video.mp4, because it would show a secret.", recorded.Notes[^1]);
        Assert.True((await Engine.TestAsync(_temp["r"], site.Url, _temp, new() { StorageState = state, Strict = true })).Passed);
        Assert.False((await Engine.TestAsync(_temp["r"], site.Url, _temp)).Passed);
    }

    [Fact]
    public async Task A_password_in_a_script_becomes_a_variable_and_a_cookie_set_later_leaves_earlier_files()
    {
        await using var site = await TestSite.StartAsync(
            $$"""
            <form action=/in data-next={{Cookie}}><input name=p type=password aria-label=Phrase oninput="setAttribute('value', value)"></form>
            """
        );
        site.Page(
            "/in",
            $"<script>document.cookie = 'sid={Cookie}'</script><a id=again>Again</a><script>again.href = location.href</script>"
        );

        var recorded = await Recorded.FromAsync(
            site.Url,
            _temp["r"],
            """
            { "type": "assert", "description": "Typed tr0ub & dor", "actions": [{ "do": "fill", "target": { "label": "Phrase" }, "value": "tr0ub & dor" }] },
            { "type": "assert", "actions": [{ "do": "press", "key": "Enter" }] }
            """,
            new()
        );

        Assert.Contains("/in?p=tr0ub+%26+dor", site.Requests);
        Assert.Equal(
            (null, "CLONEBENCH_PASSWORD"),
            recorded.Assertions[0].Actions!.Select(fill => (fill.Value, fill.ValueEnv)).Single()
        );
        Assert.All(["tr0ub", Cookie], secret => Assert.Empty(recorded.FilesWith(secret)));
    }

    [Theory]
    [InlineData(
        """<script>boot({"api_key":"sk_live_51Habc123xyz"})</script>""",
        """<script>boot({"api_key":"REDACTED"})</script>"""
    )]
    [InlineData("/cb?access_token=ya29.a0AfH6SMB12&next=1", "/cb?access_token=REDACTED&next=1")]
    [InlineData("x eyJhbGciOiJIUzI1.eyJzdWIiOiIxIn0.c2ln y", "x REDACTED y")]
    [InlineData("https://robin:opensesame@shop.example/", "https://robin:REDACTED@shop.example/")]
    [InlineData("token=abcdefgh12345678ijkl, cut: abcdefgh12345678ij…", "token=REDACTED, cut: REDACTED…")]
    [InlineData("token=abcdefgh12345678ijkl token=abcdefgh12345678zz", "token=REDACTED token=REDACTED")]
    [InlineData(
        "const token = readAccessToken(); author: 'robin-ashby-1970'",
        "const token = readAccessToken(); author: 'robin-ashby-1970'"
    )]
    public void What_a_page_calls_a_token_is_removed_and_code_is_not(string text, string cleaned)
    {
        var secrets = new SessionSecrets();
        secrets.AddFrom(text);

        Assert.Equal(cleaned, secrets.Remove(text));
    }

    [Theory]
    [InlineData("""{ "steps": [] }""", ": this is not a storage state")]
    [InlineData("""{ "cookies": [{ "name": "sid" }] }""", ", cookie 1: \"value\" is missing.")]
    [InlineData("""{ "cookies": [{ "name": "sid", "value": "1" }] }""", ": ")]
    [InlineData("sid=1", ", line 1, column 1: not valid JSON.")]
    public async Task A_bad_storage_state_is_named_and_leaves_nothing(string json, string problem)
    {
        var state = _temp.Write("state.json", json);

        var error = await Assert.ThrowsAsync<CloneBenchException>(() =>
            Recorded.FromAsync(_temp.Root, _temp["r"], """{ "type": "assert" }""", new() { StorageState = state })
        );

        Assert.Contains(state + problem, error.Message);
        Assert.False(Path.Exists(_temp["r"]));
    }
}

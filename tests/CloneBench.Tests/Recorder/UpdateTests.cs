using CloneBench.Authoring.Recorder;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Recorder;

public sealed class UpdateTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_tour_at_two_sizes_is_named_by_size_and_its_folder_updates_only_what_changed()
    {
        const string Page = "<style>@media (max-width: 350px) { h1 { color: red } }</style><h1>Inbox</h1>";
        _temp.Write("site/index.html", Page);
        string[] record = ["record", _temp["site"], "--once", "-o"];
        string[] sizes = ["--viewport", "400x300", "--viewport", "300x200"];
        (
            await Child
                .CloneBench([.. record, _temp["all/home"], "--script", _temp.Write("s.json", Engine.OneLook), .. sizes])
                .RunAsync()
        ).Exited(0);
        Assert.Equal(["home/300x200", "home/400x300"], RecordingLocation.FindAll(_temp["all/home"]).Select(found => found.Name));
        var stamps = new FileStamps(_temp["all"]);
        await UpdateAsync(_temp["site"], _temp["all/home/400x300"]);
        Assert.Empty(stamps.Touched());

        _temp.Write("site/index.html", Page.Replace("red", "tan"));
        var update = (await Child.CloneBench([.. record, _temp["all"], "--update"]).RunAsync()).Exited(0);

        Assert.Contains("home/300x200: 1 screenshot changed\n", update.StandardOutput);
        Assert.Equal(
            ["home/300x200/screenshots/0/screenshot.png"],
            stamps.Touched().Where(file => file.EndsWith(".png", StringComparison.Ordinal))
        );
        Assert.DoesNotContain("home/400x300/screenshots/0/full/axtree.txt", stamps.Touched());
    }

    [Fact]
    public async Task Content_that_varies_by_itself_changes_no_file()
    {
        var visits = 0;
        await using var site = await TestSite.StartAsync("");
        site.Route("/", http =>
        {
            http.Response.ContentType = "text/html";
            var colour = new[] { "red", "blue", "green", "purple", "orange", "black" }[visits++ % 6];
            return http.Response.WriteAsync($"<h1>News</h1><div style='width: 90px; height: 40px; background: {colour}'></div>");
        });
        var recorded = await Recorded.FromAsync(
            site.Url,
            _temp["r"],
            """{ "type": "assert" }""",
            new RecordOptions { Revisit = true }
        );
        Assert.Single(recorded.Assertions[0].DynamicRegions!);
        var stamps = new FileStamps(_temp["r"]);

        await UpdateAsync(site.Url, _temp["r"], revisit: true);

        // Three for each recording, so the update saw none of the old colours.
        Assert.Equal(6, visits);
        Assert.Empty(stamps.Touched());
    }

    private static Task<Screenplay> UpdateAsync(string url, string folder, bool revisit = false) =>
        new ScriptRecorder(url, folder, new Recorded(folder, []).Screenplay, "screenplay.json")
        {
            Update = true,
            Options = new RecordOptions { Revisit = revisit },
        }.RecordAsync(Engine.Browsers, CancellationToken.None);
}

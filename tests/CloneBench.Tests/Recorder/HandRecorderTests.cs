using CloneBench.Imaging;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Recorder;

public sealed class HandRecorderTests : IDisposable
{
    private const string Layout =
        Desktop.Beacon + "<style>body > * { position: absolute; left: 20px; width: 160px; height: 30px; margin: 0 }</style>";

    private const string Login =
        Layout
        + """
            <body><input id=user aria-label=Name style="top: 20px"><label style="top: 60px"><input type=checkbox> Remember me</label>
            <input type=password aria-label=Password style="top: 100px" oninput="setAttribute('value', value)" onkeydown="if (event.key === 'Enter') location = '/home'">
            """;

    private const string Home =
        Layout
        + """
            <style>nav a { display: none; line-height: 30px } nav:hover a { display: block } #bell:hover { background: #00f }</style>
            <body style="height: 2000px"><nav style="top: 20px; line-height: 30px">Account<a href=# onclick="bell.textContent = 'Muted'; return false">Mute</a></nav>
            <button id=bell style="top: 200px; position: fixed">Bell</button><h1 style="top: 450px; left: 300px">Further down</h1>
            <script>document.cookie = 'sid=c00kie-4f9a1b7c2d'; setTimeout(() => fetch('/ticked'), 300)</script>
            """;

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_tour_by_hand_becomes_readable_steps_that_replay_with_the_password_in_a_variable()
    {
        await using var site = (await TestSite.StartAsync(Login)).Page("/home", Home);
        await using var desktop = new Desktop();
        await desktop.RecordAsync(site, "-o", _temp["r"], "--save-storage-state", _temp["state.json"]);

        await desktop.AtAsync(60, 35, "click 1 sleep 0.2 type Robin");
        await desktop.AtAsync(90, 70, "click 1");
        await desktop.AtAsync(60, 115, "click 1 sleep 0.2 type hunter2secret");
        await desktop.InputAsync("key F8");
        await desktop.HearAsync("Assertion 0");
        await desktop.InputAsync("key Return");
        await Desktop.UntilAsync(() => site.Requests.Contains("/ticked"));
        await desktop.AtAsync(60, 35, "sleep 1");
        await desktop.AtAsync(40, 64, "click 1");
        await desktop.AtAsync(400, 200, "click 5 sleep 0.3 click 5 sleep 1");
        await desktop.AtAsync(60, 215, "key F8");
        await desktop.HearAsync("Assertion 1");
        await desktop.InputAsync("key F9");

        Assert.True(await desktop.ExitCodeAsync() == 0, string.Join('\n', desktop.Said));
        var recorded = new Recorded(_temp["r"], desktop.Said);
        Assert.Equal(
            [
                "Open the site.",
                "Click the \"Name\" field.",
                "Type \"Robin\" into the \"Name\" field.",
                "Tick the \"Remember me\" checkbox.",
                "Click the \"Password\" field.",
                "Fill in the \"Password\" field.",
                "The page after filling in the \"Password\" field.",
                "Press Enter.",
                "Hover over the \"Account Mute\" navigation.",
                "Click the \"Mute\" link.",
                "Scroll the page to 240 px down.",
                "Hover over the \"Muted\" button.",
                "The page after scrolling the page to 240 px down.",
            ],
            recorded.Screenplay.Steps.Select(step => step.Description)
        );
        Assert.DoesNotContain(desktop.Said, line =>
            line.Contains("live captures") || line.Contains("differs") || line.Contains("hunter2")
        );
        Assert.All(["hunter2", "c00kie", "clonebench-toolbar"], text => Assert.Empty(recorded.FilesWith(text)));
        Assert.Contains("c00kie", File.ReadAllText(_temp["state.json"]));
        Assert.True(File.Exists(_temp["r/video.mp4"]));
        (
            await Child
                .CloneBench("test", _temp["r"], site.Url, "--strict", "-o", _temp["out"])
                .With("CLONEBENCH_PASSWORD", "hunter2secret")
                .RunAsync()
        ).Exited(0);
    }

    [Fact]
    public async Task A_file_chosen_by_hand_is_kept_with_the_button_that_opened_the_chooser()
    {
        await using var site = await TestSite.StartAsync(
            Layout
                + """
                <body><button id=b style="top: 20px" onclick="field.click()">Attach</button>
                <script>
                  const field = Object.assign(document.createElement('input'), { type: 'file' });
                  field.onchange = async () => fetch('/got/' + (b.textContent = await field.files[0].text()));
                </script>
                """
        );
        // Not in _temp, whose name has an accent that xdotool does not reliably type.
        var note = Path.Combine(Directory.CreateTempSubdirectory("clonebench-upload").FullName, "note.txt");
        await File.WriteAllTextAsync(note, "Hello");
        await using var desktop = new Desktop();
        await desktop.RecordAsync(site, "-o", _temp["r"], "--once");

        await desktop.AtAsync(30, 28, "click 1");
        await desktop.ChooseFileAsync(note, until: () => site.Requests.Contains("/got/Hello"));
        await desktop.AtAsync(370, 376, "sleep 0.5 click 1");
        await desktop.HearAsync("Assertion 0");
        await desktop.InterruptAsync();
        await desktop.HearAsync("Interrupted.");
        Directory.Delete(Path.GetDirectoryName(note)!, recursive: true);

        var upload = new Recorded(_temp["r"], desktop.Said).Screenplay.Steps[1];
        Assert.Equal("Upload \"note.txt\" with the \"Attach\" button.", upload.Description);
        Assert.Equal("Hello", await File.ReadAllTextAsync(_temp[$"r/{upload.Actions![0].Files![0]}"]));
    }

    [Fact]
    public async Task The_toolbar_marks_assertions_without_showing_in_them_and_an_interruption_keeps_them()
    {
        await using var site = await TestSite.StartAsync(
            Layout + "<body><a href=/two style='top: 20px'>Next</a><script>onclick = (e) => fetch('/click')</script>"
        );
        site.Page("/two", "Two<script>fetch('/arrived')</script>");
        await using var desktop = new Desktop();
        await desktop.RecordAsync(site, "-o", _temp["r"]);

        await desktop.AtAsync(370, 376, "click 1");
        await desktop.HearAsync("Assertion 0");
        Assert.DoesNotContain("/click", site.Requests);
        await desktop.AtAsync(30, 28, "click 1");
        await Desktop.UntilAsync(() => site.Requests.Contains("/arrived"));
        await desktop.InputAsync("sleep 0.5 key alt+Left");
        await desktop.InputAsync("sleep 2 key F8");
        await desktop.HearAsync("Assertion 1");
        await desktop.InterruptAsync();
        await desktop.HearAsync("Interrupted.");

        var recorded = new Recorded(_temp["r"], desktop.Said);
        Assert.Equal(
            ["Open the site.", "The first page is shown.", "Click the \"Next\" link.", "Go back."],
            recorded.Screenplay.Steps.Take(4).Select(step => step.Description)
        );
        Assert.Equal(2, recorded.Assertions.Count);
        using var picture = Picture.Load(_temp["r/screenshots/0/screenshot.png"]);
        using var corner = new Mat(picture.Pixels, new Rect(200, 300, 440, 100));
        Assert.Equal(255, corner.Mean().Val0, precision: 6);
        Assert.Empty(recorded.FilesWith("clonebench-toolbar"));
    }

    [Fact]
    public async Task Closing_the_window_finishes_and_a_replay_that_fails_keeps_the_live_captures()
    {
        await using var site = await TestSite.StartAsync(
            Layout
                + """
                <body><select aria-label=Size style="top: 20px"><option>Small<option>Large</select>
                <iframe style="top: 100px; height: 80px; border: 0" srcdoc="<button onclick='textContent = `Used`'>Use once</button>"></iframe>
                <script>document.cookie = 'sid=c00kie-4f9a1b7c2d'</script>
                """
        );
        await using var desktop = new Desktop();
        await desktop.RecordAsync(site, "-o", _temp["r"], "--save-storage-state", _temp["state.json"]);
        site.Page("/", "Gone");

        await desktop.AtAsync(50, 118, "click 1 sleep 0.5 key shift+Tab sleep 0.5 key Down sleep 0.5 key shift+F8");
        await desktop.HearAsync("Assertion 0");
        await desktop.InputAsync("key ctrl+w");

        Assert.True(await desktop.ExitCodeAsync() == 0, string.Join('\n', desktop.Said));
        var recorded = new Recorded(_temp["r"], desktop.Said);
        Assert.Equal(
            ["Click the \"Use once\" button.", "Press Shift+Tab.", "Choose \"Large\" in the \"Size\" list."],
            recorded.Screenplay.Steps.Skip(1).SkipLast(1).Select(step => step.Description)
        );
        Assert.Equal((28, 108), recorded.Screenplay.Steps[1].Actions![0].Target!.Bounds is { } box ? (box.X, box.Y) : default);
        Assert.True(Assert.Single(recorded.Assertions).FullPage);
        Assert.Contains(desktop.Said, line =>
            line.StartsWith("The replay, step 2: Could not find", StringComparison.Ordinal)
            && line.Contains("live captures are kept")
        );
        Assert.Contains("c00kie", File.ReadAllText(_temp["state.json"]));
    }

    [Fact]
    public async Task Without_a_screen_the_error_points_to_scripts()
    {
        var run = await Child
            .CloneBench("record", _temp.Root, "-o", _temp["r"])
            .With("DISPLAY", null)
            .With("WAYLAND_DISPLAY", null)
            .RunAsync();

        Assert.Contains("--script FILE", run.Exited(2).StandardError);
        Assert.False(Path.Exists(_temp["r"]));
    }
}

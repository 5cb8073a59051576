using CliWrap;
using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Capture;

public sealed class FontTests : IDisposable
{
    /// <summary>A user's settings that change the shape of every letter.</summary>
    private const string RoughText = """
        <fontconfig>
          <dir>/usr/share/fonts</dir>
          <cachedir>/var/cache/fontconfig</cachedir>
          <match target="pattern"><edit name="family" mode="prepend" binding="strong"><string>DejaVu Serif</string></edit></match>
          <match target="font"><edit name="antialias"><bool>false</bool></edit></match>
        </fontconfig>
        """;

    private readonly TempFolder _temp = new();

    public FontTests()
    {
        _temp.Write("site/index.html", "<meta charset=utf-8><p style='font: 24px Arial'>Plain <code>code</code> 日本語 🚀</p>");
        _temp.Write("fonts.conf", RoughText);
    }

    [Theory]
    [InlineData("Text", "Liberation Sans")]
    [InlineData("🚀", "Noto Color Emoji")]
    [InlineData("日本語", "Noto Sans CJK")]
    [InlineData("한국어", "Noto Sans CJK")]
    public async Task Emoji_and_cjk_have_a_font(string text, string family) =>
        Assert.StartsWith(family, await DrawnWithAsync("Arial", text));

    [Fact]
    public async Task An_installed_font_outside_the_set_is_not_used()
    {
        // It comes with a package that we need, into a folder that we use.
        Assert.True(File.Exists("/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc"));

        Assert.Equal("Liberation Sans", await DrawnWithAsync("\"Noto Serif CJK JP\", Arial", "Text"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1, "--system-fonts")]
    public async Task The_users_font_settings_count_only_when_asked_for(int exitCode, params string[] flags)
    {
        await Engine.RecordAsync(_temp["site"], _temp["recording"]);

        var run = await WithRoughText(["test", "recording", "site", "--strict", .. flags]).RunAsync();

        run.Exited(exitCode);
    }

    [Fact]
    public async Task A_recording_made_with_system_fonts_is_replayed_with_them()
    {
        _temp.Write("script.json", Engine.OneLook);
        (
            await WithRoughText("record", "site", "-o", "recording", "--script", "script.json", "--once", "--system-fonts")
                .RunAsync()
        ).Exited(0);

        (await WithRoughText("test", "recording", "site", "--strict").RunAsync()).Exited(0);
    }

    [Theory]
    [InlineData(1, "718117356a8d", false)]
    [InlineData(1, null, false)]
    [InlineData(1, "0123456789ab", true)]
    [InlineData(2, "0123456789ab", false)]
    public void A_released_recording_made_with_other_fonts_keeps_the_machines(int version, string? fingerprint, bool system) =>
        Assert.Equal(
            system,
            LaunchKind.For(new BrowserEnvironment { CaptureVersion = version, Fonts = fingerprint }).SystemFonts
        );

    [Fact]
    public async Task A_missing_font_is_named_by_its_package()
    {
        var doctor = await Unshared
            .Shell("""mount -t tmpfs none /usr/share/fonts/opentype/noto; exec dotnet "$1" doctor""", Child.CliPath)
            .RunAsync();

        Assert.Contains("apt-get install fonts-noto-cjk", doctor.StandardOutput);
    }

    public void Dispose() => _temp.Dispose();

    private static async Task<string> DrawnWithAsync(string families, string text)
    {
        await using var session = await BrowserSession.OpenAsync(
            Engine.Browsers,
            new(new BrowserEnvironment()),
            CancellationToken.None
        );
        await session.Page.SetContentAsync($"<p style='font-family: {families}'>{text}</p>");
        return await session.Tab.FontOfAsync("p");
    }

    private Command WithRoughText(params string[] arguments) =>
        Child.CloneBench(arguments).WithWorkingDirectory(_temp.Root).With("FONTCONFIG_FILE", _temp["fonts.conf"]);
}

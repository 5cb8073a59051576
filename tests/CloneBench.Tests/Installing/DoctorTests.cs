using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

public class DoctorTests
{
    [Fact]
    public async Task Missing_fonts_fail_with_their_command_while_the_rest_is_tried_for_real()
    {
        using var temp = new TempFolder();
        var fonts = Directory.GetDirectories("/usr/share/fonts/truetype", "liberation*");

        var run = await Unshared
            .Shell(
                """cli=$1 empty=$2; shift 2; for fonts; do mount --bind "$empty" "$fonts"; done; exec dotnet "$cli" doctor""",
                [Child.CliPath, temp.Root, .. fonts]
            )
            .RunAsync();

        var output = run.Exited(2).StandardOutput;
        Assert.Matches(
            @"ok +OpenCV +4\.\d+.*\nok +browser +Chromium \d+.*\nFAIL +fonts .*apt-get install fonts-liberation\n",
            output
        );
        Assert.Matches(@"note +agent openai +There is no key\. Set OPENAI_API_KEY", output);
        Assert.Matches(@"ok +agent tuner", output);
    }

    [Fact]
    public async Task A_missing_browser_and_a_library_that_does_not_load_are_named_with_their_commands()
    {
        const string WithoutGtk = """mount --bind /dev/null "$(readlink -f /usr/lib/*/libgtk-3.so.0)"; exec dotnet "$@" """;
        const string Image = "recordings/chat/screenshots/0/screenshot.png";
        using var temp = new TempFolder();

        var doctor = (
            await Unshared.Shell(WithoutGtk, Child.CliPath, "doctor").With("CHROMIUM_PATH", "/bin/false").RunAsync()
        ).Exited(2);
        var diff = (await Unshared.Shell(WithoutGtk, Child.CliPath, "diff", Image, Image, temp["diff.png"]).RunAsync()).Exited(2);

        Assert.Matches(
            @"FAIL +OpenCV .*apt-get install libgtk-3-0.*\nFAIL +browser .*apt-get install chromium-headless-shell",
            doctor.StandardOutput
        );
        Assert.Matches(@"^error: OpenCV's library does not load\..*\n$", diff.StandardError);
    }

    [Fact]
    public async Task A_library_that_the_drivers_node_lacks_is_named_with_its_package()
    {
        const string WithoutAtomic = """mount --bind /dev/null "$(readlink -f /usr/lib/*/libatomic.so.1)"; exec dotnet "$@" """;
        using var temp = new TempFolder();

        var run = await Unshared
            .Shell(WithoutAtomic, Child.CliPath, "test", "recordings/chat", "samples/chat/clone", "-o", temp.Root)
            .RunAsync();

        Assert.Contains(
            "cannot load libatomic.so.1. Install that library (Debian: sudo apt-get install libatomic1).",
            run.Exited(2).StandardError
        );
    }
}

using CloneBench.Tests.Support;

namespace CloneBench.Tests.Commands;

public sealed class HardConditionsTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _temp = new();

    public Task InitializeAsync() =>
        Engine.RecordAsync(
            _temp.Write("site/index.html", "<h1>İşlem 1,5</h1>"),
            _temp["recording"],
            """
            { "metadata": { "environment": { "viewport": { "width": 320, "height": 200 }, "device_scale": 1.5 } }, "steps": [{ "type": "assert" }] }
            """
        );

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_full_disk_gives_one_message_and_leaves_the_earlier_report_whole()
    {
        var earlier = await Engine.TestAsync(_temp["recording"], _temp["site"], _temp);

        // After the filler there is room for the first small files, but not for the page.
        var run = await Unshared
            .Shell(
                """
                mkdir "$1/disk"; mount -t tmpfs -o size=1m none "$1/disk"; cp -r "$1/reports/." "$1/disk"
                head -c 2000000 /dev/zero >"$1/filler"; cp "$1/filler" "$1/disk" 2>/dev/null || truncate -s -32K "$1/disk/filler"
                dotnet "$2" test "$1/recording" "$1/site" -o "$1/disk" || status=$?
                rm "$1/disk/filler"; diff -r "$1/reports" "$1/disk"; exit $status
                """,
                _temp.Root,
                Child.CliPath
            )
            .RunAsync();

        Assert.True(earlier.Passed);
        Assert.Matches(@"(^|\n)error: Cannot write .*/disk/.*No space left on device.*\n$", run.Exited(2).StandardError);
        Assert.DoesNotContain("   at ", run.StandardError);
    }

    [Fact]
    public async Task The_system_locale_changes_no_pixel_and_no_number()
    {
        var test = Child.CloneBench(
            "test",
            _temp["recording"],
            _temp["site"],
            "-o",
            _temp["reports"],
            "--strict",
            "--min-score",
            "0,9",
            "--json"
        );

        var run = await test.With("LC_ALL", "tr_TR.UTF-8").With("LANGUAGE", "tr").With("TZ", "Asia/Kathmandu").RunAsync();

        Assert.StartsWith(
            "Score 1.000 reaches the minimum 0.9 ",
            run.Exited(0).Json().GetProperty("assertions")[0].GetProperty("reasoning").GetString()
        );
    }
}

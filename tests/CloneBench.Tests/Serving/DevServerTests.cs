using System.Diagnostics;
using CloneBench.Serving;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Serving;

public sealed class DevServerTests : IDisposable
{
    private readonly TempFolder _temp = new();
    private readonly int _port = FreePort.Find();

    private string Python => $"/usr/bin/python3 -m http.server {_port} --bind 127.0.0.1";

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_whole_tree_ends_even_what_left_its_session_lost_its_parent_or_ignores_the_signal()
    {
        _temp.Write("stay.sh", "echo $$ >>ids; exec sleep 300");
        var line = $"""
            sh stay.sh & (setsid sh stay.sh &); env -i setsid sh stay.sh & (trap '' TERM; sh stay.sh) &
            until [ "$(cat ids | wc -l)" = 4 ]; do sleep 0.1; done; echo $$ >>ids; {Python}
            """;

        var lease = await TakeAsync(line);
        var ids = File.ReadAllLines(_temp["ids"]);
        Assert.Equal(5, ids.Count(IsAlive));
        await lease.DisposeAsync();

        Assert.DoesNotContain(ids, IsAlive);
        Assert.False(await AnswersAsync());
    }

    [Fact]
    public async Task A_server_gets_the_chance_to_clean_up_and_its_input_stays_open()
    {
        var lease = await TakeAsync($"trap 'touch cleaned' TERM; {Python} & cat; touch input-ended");
        Assert.False(File.Exists(_temp["input-ended"]));

        await lease.DisposeAsync();

        Assert.True(File.Exists(_temp["cleaned"]));
    }

    [Fact]
    public async Task A_server_that_answers_is_used_as_it_is()
    {
        await using var site = await TestSite.StartAsync("");
        var command = new ServeCommand("touch started", _temp.Root, new Uri(site.Url), ServeCommand.UsualTimeout);

        await (await DevServerLease.TakeAsync(command, _ => { }, CancellationToken.None)).DisposeAsync();

        Assert.False(File.Exists(_temp["started"]));
    }

    [Fact]
    public async Task Runs_side_by_side_share_one_server_until_the_last_ends()
    {
        var leases = await Task.WhenAll(TakeAsync($"echo >>starts; {Python}"), TakeAsync($"echo >>starts; {Python}"));

        await leases[0].DisposeAsync();
        Assert.True(await AnswersAsync());
        await leases[1].DisposeAsync();

        Assert.False(await AnswersAsync());
        Assert.Single(File.ReadAllLines(_temp["starts"]));
    }

    [Fact]
    public async Task A_command_that_fails_shows_its_output_without_terminal_codes()
    {
        var error = await Assert.ThrowsAsync<CloneBenchException>(() =>
            TakeAsync(@"printf '\033[31mNo such script\033[0m\n' >&2; exit 3")
        );

        Assert.Contains($"ended with exit code 3 before http://127.0.0.1:{_port}/ answered.", error.Lines[0]);
        Assert.Equal("  No such script", error.Lines[1]);
    }

    [Fact]
    public async Task A_command_that_never_answers_is_ended_at_the_time_limit()
    {
        var error = await Assert.ThrowsAsync<CloneBenchException>(() => TakeAsync("echo $$; sleep 300", TimeSpan.FromSeconds(3)));

        Assert.Contains("did not answer in 3s. Correct the URL, or raise --serve-timeout", error.Lines[0]);
        Assert.False(IsAlive(error.Lines[1].Trim()));
    }

    [Fact]
    public async Task The_server_ends_when_the_command_that_started_it_is_killed()
    {
        // It never answers, so the command is still waiting when it is killed.
        string[] arguments = [Child.CliPath, "test", Repository.PathOf("recordings/chat"), $"127.0.0.1:{_port}", "--serve"];
        var start = new ProcessStartInfo("dotnet", [.. arguments, "echo $$ >draft; mv draft id; exec sleep 300"])
        {
            WorkingDirectory = _temp.Root,
            RedirectStandardError = true,
        };
        using var command = Process.Start(start)!;
        await UntilAsync(() => File.Exists(_temp["id"]));
        var id = File.ReadAllText(_temp["id"]).Trim();
        Assert.True(IsAlive(id));

        command.Kill();

        await UntilAsync(() => !IsAlive(id));
    }

    private static bool IsAlive(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
            await Task.Delay(50, limit.Token);
    }

    private Task<DevServerLease> TakeAsync(string line, TimeSpan? timeout = null) =>
        DevServerLease.TakeAsync(
            new ServeCommand(line, _temp.Root, new Uri($"http://127.0.0.1:{_port}/"), timeout ?? ServeCommand.UsualTimeout),
            _ => { },
            CancellationToken.None
        );

    private async Task<bool> AnswersAsync()
    {
        using var probe = new UrlProbe(new Uri($"http://127.0.0.1:{_port}/"));
        return await probe.AnswersAsync(TimeSpan.FromMinutes(1), CancellationToken.None);
    }
}

using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Verifying;

[Trait("Tier", "Quick")]
public sealed class SnapshotReaderTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Ignored_logs_and_large_files_are_left_out_and_what_the_clone_may_need_stays()
    {
        _temp.Write(".gitignore", "*.log\n!keep.log\n.env\n*.mp4\ncache/\n");
        _temp.Write("index.html", "<video src=intro.mp4>");
        foreach (var small in new[] { ".env", "keep.log", "sub/:é \"odd\".log", "cache/a" })
            _temp.Write(small, "x");
        WriteSparse("dev.log", megabytes: 300);
        WriteSparse("intro.mp4", megabytes: 17);
        WriteSparse("screencast.mp4", megabytes: 17);
        WriteSparse("cache/deep/b", megabytes: 17);

        var snapshot = Read();

        Assert.Equal(
            [".env", ".gitignore", "index.html", "intro.mp4", "keep.log"],
            snapshot.Tree.Files.Select(file => file.Path)
        );
        Assert.Equal(["cache", "dev.log", "screencast.mp4"], snapshot.LeftOut.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void An_ignored_file_that_cannot_fit_is_left_out_even_if_the_source_names_it()
    {
        _temp.Write(".git/info/exclude", "dump.bin");
        _temp.Write("notes.txt", "See dump.bin.");
        WriteSparse("dump.bin", megabytes: 300);

        Assert.Equal(["dump.bin"], Read().LeftOut);
    }

    [Fact]
    public void A_file_that_breaks_the_limit_and_is_not_ignored_is_named()
    {
        _temp.Write("index.html", "");
        WriteSparse("data/dump.bin", megabytes: 300);

        Assert.Equal(
            "It is over the limits of 20,000 files and 256 MB. Its largest file is data/dump.bin, with 300 MB.",
            Read().OverLimits
        );
    }

    [Fact]
    public void What_Next_and_dotnet_build_is_left_out_and_a_projects_own_bin_stays()
    {
        foreach (var file in new[] { "web/.next/x", "App/obj/project.assets.json", "App/bin/App.dll", "bin/www" })
            _temp.Write(file, "x");

        Assert.Equal("bin/www", Assert.Single(Read().Tree.Files).Path);
    }

    private Snapshot Read() => new SnapshotReader(new UntrustedFolder(_temp.Root), new KeyRedactor([])).Read();

    private void WriteSparse(string path, int megabytes)
    {
        using var file = File.OpenWrite(_temp.Write(path, ""));
        file.SetLength((long)megabytes << 20);
    }
}

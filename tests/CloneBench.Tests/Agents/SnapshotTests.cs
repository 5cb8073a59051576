using System.Text;
using CloneBench.Agents.Host;
using CloneBench.Agents.Running;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public sealed class SnapshotTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_snapshot_comes_back_byte_for_byte_and_an_unchanged_one_is_the_same_commit()
    {
        foreach (
            var name in new[]
            {
                "a \"b\"\\c\né.txt",
                "src/empty",
                "GIT~1",
                "node_modules/x/index.js",
                ".git/config",
                "reports/r.png",
            }
        )
            _temp.Write($"w/{name}", name == "src/empty" ? "" : "one\ntwo $Id$\n");
        _temp.Write("w/.gitattributes", "* text eol=crlf ident\n");
        var (store, tree) = (
            new SnapshotStore(_temp["snapshots.git"]),
            SourceTree.Read(new UntrustedFolder(_temp["w"]), new KeyRedactor([]))!
        );

        var commit = await store.SaveAsync(tree, CancellationToken.None);

        Assert.Equal([".gitattributes", "GIT~1", "a \"b\"\\c\né.txt", "src/empty"], tree.Files.Select(file => file.Path));
        Assert.Equal(commit, await store.SaveAsync(tree, CancellationToken.None));
        Assert.NotEqual(commit, await store.SaveAsync(new SourceTree([]), CancellationToken.None));
        Assert.Equal(tree.Fingerprint, (await store.ReadAsync(commit, CancellationToken.None)).Fingerprint);
    }

    [Fact]
    public void A_key_is_struck_from_a_large_file_wherever_it_stands()
    {
        const string Key = "sk-dummy-0123456789";
        var path = _temp.Write("home/log", $"{new string('a', (1 << 20) - 5)}{Key}b{Key}");

        new KeyRedactor([Key]).Scrub(new UntrustedFolder(_temp["home"]), DateTime.MinValue);

        Assert.Equal(
            $"{new string('*', Key.Length)}b{new string('*', Key.Length)}",
            Encoding.UTF8.GetString(File.ReadAllBytes(path)).TrimStart('a')
        );
    }

    [Fact]
    public void Of_a_thousand_snapshots_a_hundred_keep_their_screenshots_spread_over_the_run()
    {
        IReadOnlyList<TimelinePoint> timeline = [];
        for (var n = 0; n < 1000; n++)
            timeline = ReportPruner.Thin([
                .. timeline,
                new()
                {
                    ElapsedSeconds = n,
                    Commit = $"{n}",
                    Screenshots = $"{n}",
                    Score = 0,
                    Fidelity = 0,
                    SsimScore = 0,
                },
            ]);

        var kept = timeline.Where(point => point.Screenshots is not null).Select(point => point.ElapsedSeconds).ToList();
        Assert.Equal((1000, 100, 0, 999), (timeline.Count, kept.Count, kept[0], kept[^1]));
        Assert.InRange(kept.Zip(kept.Skip(1), (a, b) => b - a).Max(), 1, 25);
    }

    [Theory]
    [InlineData("""{ "format_version": 2 }""", "format version 2 is newer than this CloneBench reads (1).")]
    [InlineData("""{ "format_version": 1, "agent": """, "is not a trial's result")]
    public void A_result_that_is_newer_or_cut_off_is_refused(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<CloneBenchException>(() => TrialResult.Load(_temp.Write("result.json", text))).Message
        );
}

using System.Formats.Tar;
using System.IO.Compression;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Reports;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

/// <summary>Every release must open Fixtures/format-1. Never regenerate it: give a new format a folder of its own.</summary>
public sealed class FrozenFormatTests : IDisposable
{
    private static readonly string Frozen = Repository.PathOf("tests/CloneBench.Tests/Fixtures/format-1");

    private readonly TempFolder _temp = new();

    public FrozenFormatTests()
    {
        _temp.CopyFrom(Frozen, "");
        // An archive, because a run holds a git repository.
        using var run = new GZipStream(File.OpenRead(_temp["runs.tar.gz"]), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(run, _temp.Root, overwriteFiles: false);
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_recording_replays_with_its_mask_and_its_snapshots()
    {
        var run = await Engine.TestAsync(_temp["recording"], _temp["clone"], _temp);

        Assert.Equal(2, run.Assertions.Count);
        Assert.DoesNotContain(run.Log.Steps, step => step.Problem is not null);
        Assert.Contains(run.Summary.Assertions[1].Findings, finding =>
            finding is { Property: "background-color", Expected: "#007a5a" }
        );
        Assert.DoesNotContain(run.Summary.Assertions[0].Findings, finding => finding.Kind == FindingKind.Text);
    }

    [Fact]
    public void The_report_is_read_whole() =>
        Assert.Equal(
            File.ReadAllText(_temp["report/summary.json"]),
            Json.Format(StoredReport.ReadSummary(_temp["report"])) + "\n"
        );

    [Fact]
    public async Task The_run_is_read_whole_ranked_and_branched_from()
    {
        var path = _temp["runs/tuner/1/result.json"];
        var result = TrialResult.Load(path);
        var branch = new BenchOptions(["tuner"], _temp["recording"], TimeSpan.FromMinutes(1), _temp["next"])
        {
            From = $"{_temp["runs/tuner/1"]}@{result.Timeline[^1].Commit}",
        };

        var board = (await Child.CloneBench("leaderboard", _temp["runs"], "-o", _temp["board"]).RunAsync()).Exited(0);

        Assert.Empty(LinesLost(File.ReadAllText(path), Json.Format(result)));
        Assert.Matches(@"\n1 +tuner ", board.StandardOutput);
        Assert.NotEmpty(Directory.GetFiles(_temp["board"], "*.gif", SearchOption.AllDirectories));
        Assert.NotNull((await BenchInputs.LoadAsync(branch, CancellationToken.None)).Starter.Tree.Find("tuner.css"));
    }

    [Theory]
    [InlineData("recording/screenplay.json", "\"version\": 1", "test recording clone")]
    [InlineData(
        "report/summary.json",
        "\"format_version\": 1",
        "explain report/asserts/1/subject.png report/asserts/1/diff.png report/asserts/1/recording.png"
    )]
    [InlineData("runs/tuner/1/result.json", "\"format_version\": 1", "leaderboard runs")]
    public async Task A_newer_format_is_refused_by_name(string file, string version, string command)
    {
        _temp.Write(file, File.ReadAllText(_temp[file]).Replace(version, version + "0", StringComparison.Ordinal));

        var run = await Child.CloneBench(command.Split(' ')).WithWorkingDirectory(_temp.Root).RunAsync();

        Assert.Matches($@"{Path.GetFileName(file)}.* 10\b.*Up(grade|date) CloneBench", run.Exited(2).StandardError);
    }

    /// <summary>The stored lines from the first one that the rewritten file lacks. It may have new fields between them.</summary>
    private static Queue<string> LinesLost(string stored, string rewritten)
    {
        static IEnumerable<string> LinesOf(string json) => json.TrimEnd().Split('\n').Select(line => line.TrimEnd(','));

        var unseen = new Queue<string>(LinesOf(stored));
        foreach (var line in LinesOf(rewritten))
        {
            if (unseen.TryPeek(out var next) && next == line)
                unseen.Dequeue();
        }

        return unseen;
    }
}

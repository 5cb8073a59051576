using System.Text;
using CloneBench.Agents.BuiltIn.Tools;
using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.BuiltIn.Tuning;

/// <summary>
/// The agent without a model. It tries the findings' CSS on a copy of the clone, and writes to the clone only what
/// raised the score, so that it can be stopped at any moment.
/// </summary>
internal sealed class Tuner(string clone, CloneTester tester, Action<string> say)
{
    private const string Sheet = "tuner.css";
    private const string Link = $"""<link rel="stylesheet" href="/{Sheet}">""";

    private readonly bool _built =
        PackageManifest.Parse(new UntrustedFolder(clone).Read(PackageManifest.FileName))?.HasBuild == true;

    /// <summary>Returns when no fix is left that could help.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        var copy = Directory.CreateTempSubdirectory("clonebench-").FullName;
        try
        {
            await CopySiteAsync(copy, cancellation);
            await TuneAsync(copy, cancellation);
        }
        finally
        {
            Directory.Delete(copy, recursive: true);
        }
    }

    private async Task TuneAsync(string copy, CancellationToken cancellation)
    {
        var search = new FixSearch();
        var kept = File.Exists(Path.Combine(clone, Sheet))
            ? await File.ReadAllTextAsync(Path.Combine(clone, Sheet), cancellation)
            : "";
        var best = double.MinValue;
        // The first round tries nothing, and measures the start.
        for (var (round, batch) = (0, (string[]?)[]); batch is not null; (round, batch) = (round + 1, search.Next()))
        {
            var css = kept + string.Concat(batch.Select(fix => fix + "\n"));
            Apply(copy, css);
            var runs = await tester.TestAsync(Path.Combine(clone, "recordings"), copy, cancellation);
            var assertions = runs.SelectMany(run => run.Summary.Assertions).ToList();
            var score = assertions.Average(assertion => assertion.Score);
            say(
                $"Round {round}: {batch.Length} fixes, "
                    + $"score {Verdict.Show(score)}{(round == 0 ? "" : score > best ? ", kept" : ", dropped")}."
            );
            if (score <= best)
            {
                search.Reject(batch);
                continue;
            }

            if (round > 0)
                Apply(clone, css);
            (kept, best) = (css, score);
            search.Keep(batch);
            search.Learn(assertions);
        }

        say("No fix is left to try.");
    }

    private async Task CopySiteAsync(string copy, CancellationToken cancellation)
    {
        if (_built)
            await ChildProcess.ReadAsync(
                new ProcessSpec(["npm", "run", "build"], ProcessSpec.OurVariables()) { Directory = clone, OwnSession = false },
                cancellation
            );
        Read(_built ? Path.Combine(clone, "dist") : clone).WriteTo(copy);
        if (!_built)
            Disk.CopyFolder(Path.Combine(clone, "recordings"), Path.Combine(copy, "recordings"));
    }

    private static SourceTree Read(string folder) =>
        SourceTree.Read(new UntrustedFolder(folder), new KeyRedactor([]))
        ?? throw new CloneBenchException($"{folder} is too large to tune.");

    private void Apply(string site, string css)
    {
        Disk.WriteText(Path.Combine(site, Sheet), css);
        foreach (
            var page in Read(site).Files.Where(file => file.Kind == SourceKind.File && Path.GetExtension(file.Path) == ".html")
        )
        {
            // Latin-1 gives every byte back as it was, whatever the page's encoding.
            var html = Encoding.Latin1.GetString(page.Bytes);
            if (html.Contains(Link, StringComparison.Ordinal))
                continue;
            // It must be the last sheet, and a bundler adds its own at the end of the head.
            var at =
                !_built && html.IndexOf("</head>", StringComparison.OrdinalIgnoreCase) is >= 0 and var head ? head : html.Length;
            Disk.WriteBytes(Path.Combine(site, page.Path), Encoding.Latin1.GetBytes(html.Insert(at, Link + "\n")));
        }
    }
}

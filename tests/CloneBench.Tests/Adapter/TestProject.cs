using System.Xml.Linq;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Adapter;

/// <summary>One test of a TRX file.</summary>
internal sealed record TrxResult(string Name, bool Passed, string Message, IReadOnlyList<string> Attachments);

/// <summary>Runs the real <c>dotnet test</c> on tests/CloneBench.Visual, with its results in a folder of their own.</summary>
internal sealed class TestProject : IDisposable
{
    public TempFolder Temp { get; } = new();

    public string[] Reports => Directory.Exists(Temp["reports"]) ? Directory.GetDirectories(Temp["reports"]) : [];

    public Command DotnetTest(params string[] arguments) =>
        Child
            .Dotnet([
                "test",
                "tests/CloneBench.Visual",
                "--no-build",
                "--configuration",
                Repository.Configuration,
                "--tl:off",
                "--logger",
                "trx;LogFileName=run.trx",
                "--results-directory",
                Temp["results"],
                .. arguments,
            ])
            .With("PWD", Repository.Root)
            .With("CLONEBENCH_REPORT_DIR", Temp["reports"]);

    public Task<BufferedCommandResult> RunAsync(string recordings, string url) =>
        DotnetTest().With("CLONEBENCH_RECORDINGS", recordings).With("CLONEBENCH_URL", url).RunAsync();

    /// <summary>The last run's results, by name.</summary>
    public IReadOnlyList<TrxResult> Results() => ReadTrx(Temp["results/run.trx"]);

    public static IReadOnlyList<TrxResult> ReadTrx(string path)
    {
        var trx = XDocument.Load(path);
        var ns = trx.Root!.Name.Namespace;
        var files = Path.Combine(
            Path.GetDirectoryName(path)!,
            (string)trx.Descendants(ns + "Deployment").Single().Attribute("runDeploymentRoot")!,
            "In"
        );
        return
        [
            .. trx.Descendants(ns + "UnitTestResult")
                .Select(result => new TrxResult(
                    (string)result.Attribute("testName")!,
                    (string?)result.Attribute("outcome") == "Passed",
                    (string?)result.Descendants(ns + "Message").SingleOrDefault() ?? "",
                    [
                        .. result
                            .Descendants(ns + "ResultFile")
                            .Select(file =>
                                Path.Combine(
                                    files,
                                    (string)result.Attribute("relativeResultsDirectory")!,
                                    (string)file.Attribute("path")!
                                )
                            ),
                    ]
                ))
                .OrderBy(result => result.Name, StringComparer.Ordinal),
        ];
    }

    public void Dispose() => Temp.Dispose();
}

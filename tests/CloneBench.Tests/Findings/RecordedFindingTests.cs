using System.Text.Json;
using System.Text.Json.Nodes;
using CloneBench.Findings.Faults;
using CloneBench.Recordings;
using CloneBench.Reports;
using CloneBench.Running;
using CloneBench.Serving;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Findings;

public sealed class RecordedFindingTests : IDisposable
{
    private static readonly string[] BaseStyles =
    [
        "backgroundColor",
        "color",
        "borderColor",
        "fontFamily",
        "fontSize",
        "fontWeight",
        "lineHeight",
        "padding",
        "margin",
        "borderRadius",
        "borderWidth",
        "display",
        "width",
        "height",
    ];

    private readonly TempFolder _temp = new();
    private readonly string _chat;

    public RecordedFindingTests() => _chat = _temp.CopyFrom(Repository.PathOf("recordings/chat"), "chat");

    public void Dispose() => _temp.Dispose();

    /// <summary>A fix of the text's size or colour wins nothing until the text is in its place, so it takes two rounds.</summary>
    [Fact]
    public async Task Two_rounds_of_fixes_repair_all_of_the_draft_but_its_dead_menu()
    {
        var draft = _temp.CopyFrom(Repository.PathOf("samples/chat/draft"), "draft");
        var first = await Engine.TestAsync(_chat, draft, _temp);
        AppendFixes(first, draft);
        var second = await Engine.TestAsync(_chat, draft, _temp);
        AppendFixes(second, draft);

        var last = await Engine.TestAsync(_chat, draft, _temp);

        Assert.Contains(
            "(.header): height is 64px, expected 48px\n          .header { height: 48px !important; }",
            first.Assertions[0].Failure
        );
        Assert.Contains("(.sidebar): width is 220px, expected 260px [all]", ScoreTable.ToText(first));
        Assert.InRange(second.Score, first.Score + 0.01, last.Score);
        Assert.InRange(last.Score - first.Score, 0.3, 1);
        var left = Assert.Single(last.Summary.Assertions.SelectMany(assertion => assertion.Findings));
        Assert.Equal((FindingKind.Missing, ".sidebar"), (left.Kind, left.Selector));
    }

    [Fact]
    public async Task The_close_clone_has_its_four_differences_and_fails_only_in_strict_mode()
    {
        var run = await FirstLookAsync("clone", new TestOptions { Strict = true });

        Assert.Equal(
            ["background-color", "border-radius", "font-weight", "picture"],
            FindingsOf(run).Select(finding => finding.Property ?? finding.Message.Split(' ')[^1]).Order()
        );
        Assert.Contains("There are 4 findings, and strict mode allows none.", run.Assertions[0].Failure);
    }

    [Fact]
    public async Task A_snapshot_with_only_Cloning_Benchs_fields_still_names_the_causes_in_two_rounds()
    {
        WriteBaseSnapshot(from: 0);

        string[] causes =
        [
            ".header { height: 48px !important; }",
            ".sidebar { width: 260px !important; }",
            ".message { padding: 8px 24px !important; }",
            ".message-text { font-size: 15px !important; }",
            ".author { color: #1b2a30 !important; }",
            ".send-btn { background-color: #007a5a !important; }",
        ];
        var draft = _temp.CopyFrom(Repository.PathOf("samples/chat/draft"), "draft");

        var first = await FirstLookAtFolderAsync(draft);
        AppendFixes(first, draft);
        var second = await FirstLookAtFolderAsync(draft);

        List<Finding> findings = [.. FindingsOf(first), .. FindingsOf(second)];
        var messages = string.Join('\n', findings.Select(finding => finding.Message));
        Assert.False(causes.Except(findings.Select(finding => finding.Fix)).Any(), messages);
        Assert.True(FindingsOf(first).Count <= 15, messages);
    }

    [Theory]
    [InlineData("later", "does not show what its screenshot does.")]
    [InlineData("{ \"elements\": [1] }", "is not a style snapshot.")]
    [InlineData("{ \"elements\": [", "not valid JSON")]
    [InlineData(null, null)]
    public async Task Without_a_snapshot_to_trust_findings_are_read_from_the_pixels(string? snapshot, string? note)
    {
        RemoveSnapshots();
        if (snapshot == "later")
            WriteBaseSnapshot(from: 3);
        else if (snapshot is not null)
            _temp.Write("chat/screenshots/0/full/styles.json", snapshot);

        var run = await FirstLookAsync("clone");

        Assert.Contains(FindingsOf(run), finding =>
            finding is { Property: "background-color", Expected: "#ffb84d", Fix: not null }
        );
        Assert.Contains(FindingsOf(run), finding => finding is { Element.Name: "Wren Okada", Property: "font-weight" });
        Assert.Contains(note ?? "no note", run.Log.Steps[1].Notes ?? "no note");
    }

    [Fact]
    public async Task A_newer_snapshot_is_refused()
    {
        _temp.Write("chat/screenshots/0/full/styles.json", """{ "format_version": 2 }""");

        var error = await Assert.ThrowsAsync<CloneBenchException>(() => FirstLookAsync("clone"));

        Assert.EndsWith(
            "styles.json: format version 2 is newer than this CloneBench reads (1). Update CloneBench.",
            error.Message
        );
    }

    [Fact]
    public async Task Masked_content_is_no_finding()
    {
        const string Script = """
            { "metadata": { "environment": { "viewport": { "width": 400, "height": 200 } } },
              "steps": [{ "type": "assert", "mask": [{ "x": 0, "y": 0, "width": 400, "height": 50 }] }] }
            """;
        _temp.Write("original/index.html", "<p style='height: 50px'>It is 10:41</p><p>Hello</p>");
        _temp.Write(
            "clone/index.html",
            "<p style='height: 50px'>It is noon <img width=9 height=9 style='background: red'></p><p>Hullo</p>"
        );
        await Engine.RecordAsync(_temp["original"], _temp["masked"], Script);

        Assert.Equal("Hullo", Assert.Single(FindingsOf(await Engine.TestAsync(_temp["masked"], _temp["clone"], _temp))).Actual);
    }

    private static IReadOnlyList<Finding> FindingsOf(RunResult run) => run.Summary.Assertions[0].Findings;

    /// <summary>As an agent would, from the report.</summary>
    private static void AppendFixes(RunResult run, string clone)
    {
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(run.ReportPath, "summary.json")))!;
        var fixes = summary["assertions"]!
            .AsArray()
            .SelectMany(assertion => assertion!["findings"]!.AsArray())
            .Select(finding => (string?)finding!["fix"]);
        File.AppendAllLines(Path.Combine(clone, "style.css"), fixes.OfType<string>().Distinct());
    }

    private Task<RunResult> FirstLookAsync(string sample, TestOptions? options = null) =>
        FirstLookAtFolderAsync(Repository.PathOf($"samples/chat/{sample}"), options);

    private async Task<RunResult> FirstLookAtFolderAsync(string clone, TestOptions? options = null)
    {
        var whole = Recording.Load(RecordingLocation.Of(_chat));
        var first = whole with
        {
            Screenplay = whole.Screenplay with { Steps = [.. whole.Screenplay.Steps.Take(2)] },
            Assertions = [whole.Assertions[0]],
        };
        await using var site = await Site.OpenAsync(clone, CancellationToken.None);
        return await new TestRun(first, site, (options ?? new()) with { ReportDirectory = _temp["reports"] }).RunAsync(
            Engine.Browsers,
            CancellationToken.None
        );
    }

    private void RemoveSnapshots()
    {
        File.Delete(_temp["chat/screenshots/0/full/styles.json"]);
        File.Delete(_temp["chat/screenshots/0/viewport/styles.json"]);
    }

    /// <summary>
    /// Gives the first assertion a snapshot as Cloning Bench writes one: no tree, and all the text inside as the name.
    /// </summary>
    private void WriteBaseSnapshot(int from)
    {
        var elements = JsonNode.Parse(
            File.ReadAllText(Repository.PathOf($"recordings/chat/screenshots/{from}/full/styles.json"))
        )!["elements"]!
            .AsArray()
            .OfType<JsonNode>()
            .ToList();
        string TextIn(JsonNode element) =>
            string.Join(
                    ' ',
                    elements
                        .Where(inner => (int?)inner["parent"] == (int?)element["id"])
                        .Select(TextIn)
                        .Prepend((string?)element["text"])
                )
                .Trim();

        RemoveSnapshots();
        _temp.Write(
            "chat/screenshots/0/viewport/styles.json",
            JsonSerializer.Serialize(
                new
                {
                    viewport = new { width = 1280, height = 720 },
                    elements = elements.Select(element => new
                    {
                        id = element["id"],
                        role = element["tag"],
                        name = string.Concat(TextIn(element).Take(50)),
                        selector = "div.a:b",
                        bounds = element["bounds"],
                        styles = BaseStyles.ToDictionary(name => name, name => element["styles"]![name]),
                    }),
                }
            )
        );
    }
}

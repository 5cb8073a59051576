using System.Text.Json;
using CloneBench.Agents.Exporting;
using CloneBench.Agents.Transcripts;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public sealed class TranscriptsCommandTests : IDisposable
{
    private const string ClaudeReply = """
        {"type":"assistant","sessionId":"s","message":{"id":"m1","model":"claude-opus-4-6","content":[{"type":"text","text":"Hi"}],"usage":{"input_tokens":1000000,"output_tokens":100000,"cache_read_input_tokens":2000000,"cache_creation_input_tokens":500000,"cache_creation":{"ephemeral_1h_input_tokens":100000}}}}
        """;

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_workspace_of_cloning_bench_gives_its_files_and_a_model_without_a_price_gives_no_cost()
    {
        _temp.Write("w/.claude-home/projects/p/s.jsonl", $"{ClaudeReply}\n{ClaudeReply}\n");
        _temp.Write("w/.claude-home/projects/p/s/subagents/s.jsonl", ClaudeReply);
        _temp.Write(
            "w/.codex-home/sessions/2026/02/11/rollout-1.jsonl",
            """
            {"type":"turn_context","payload":{"model":"gpt-5.3-codex"}}
            {"type":"event_msg","payload":{"type":"token_count","info":null}}
            {"type":"event_msg","payload":{"type":"token_count","info":{"total_token_usage":{"input_tokens":1000000,"cached_input_tokens":0,"output_tokens":10}}}}
            {"type":"event_msg","payload":{"type":"token_count","info":{"total_token_usage":{"input_tokens":3000000,"cached_input_tokens":1000000,"output_tokens":1000000}}}}
            """
        );
        _temp.Write(
            "w/.gemini-home/.gemini/tmp/x/chats/session-1.json",
            """
            { "sessionId": "g", "messages": [
              { "id": "1", "type": "user", "content": [{ "text": "Go" }] },
              { "id": "2", "type": "gemini", "model": "gemini-3-pro-preview", "content": "", "tokens": { "input": 2000000, "cached": 1000000, "output": 500000, "thoughts": 500000 } }
            ] }
            """
        );
        _temp.Write(
            "w/.pi-home/sessions/a.jsonl",
            """{"type":"message","message":{"role":"assistant","model":"glm-9","usage":{"input":7,"output":3}}}"""
        );

        var run = await Child.CloneBench("transcripts", _temp["w"]).RunAsync();

        Assert.Contains("glm (glm-9): 7 tokens in, 0 of them cached, 3 out, cost unknown", run.Exited(0).StandardOutput);
        Assert.Equal(
            ["claude 12", "codex 17.675", "gemini 22.4", "glm "],
            Read("cost-report.json").Items().Select(entry => $"{entry.Field("agent")} {entry.Field("cost").Field("total")}")
        );
        Assert.Equal(3_000_000, Read("codex/token-summary.json").Field("input_tokens").Count());
        Assert.Equal(1_000_000, Read("claude/token-summary.json").Field("input_tokens").Count());
        Assert.Equal(500_000, Read("gemini/token-summary.json").Field("output_tokens").Count());
        Assert.Equal(2, Directory.GetFiles(_temp["w/transcripts/claude/sessions"]).Length);
        AtifRules.Check(Read("gemini/trajectories/session-1.json"));
    }

    [Fact]
    public void The_cost_report_has_cloning_benchs_names_beside_ours()
    {
        _temp.Write("w/.claude-home/projects/p/s.jsonl", ClaudeReply);
        _temp.Write(
            "w/.gemini-home/session-1.jsonl",
            """{"type":"gemini","model":"gemini-3-pro-preview","tokens":{"input":9,"output":1000,"thoughts":4000}}"""
        );

        TranscriptExport.Write(_temp["w"], null, PriceList.Load());

        var (claude, gemini) = (Read("cost-report.json")[0], Read("cost-report.json")[1]);
        Assert.Equal(2_000_000, claude.Field("tokens").Field("cache_read").Count());
        Assert.Equal(2_000_000, claude.Field("tokens").Field("cached_input").Count());
        Assert.Equal(
            [5, 3.5, 1, 2.5],
            new[] { "input", "cache_write", "cache_read", "output" }.Select(kind => claude.Field("cost").Field(kind).GetDouble())
        );
        Assert.Equal(10, claude.Field("pricing").Field("cache_write_1h_per_mtok").Count());
        Assert.Equal(4000, gemini.Field("tokens").Field("thinking").Count());
        Assert.Equal(0.06, gemini.Field("cost").Field("output_and_thinking").GetDouble());
    }

    [Fact]
    public void The_export_has_the_agents_reports_its_archive_and_its_logs_and_no_key()
    {
        _temp.Write("w/.claude-home/projects/p/s.jsonl", ClaudeReply);
        _temp.Write("w/.pi-home/sessions/a.jsonl", "{}");
        string[] files =
        [
            ".claude-home/debug/1.txt",
            ".pi-home/models.json",
            "clone/a_test/asserts/0/diff.png",
            "node_modules/b_test/x.js",
            "screenshot-archive/c_test/summary.json",
            "session-timeline.log",
        ];
        foreach (var file in files)
            _temp.Write($"w/{file}", "x");

        TranscriptExport.Write(_temp["w"], null, PriceList.Load());
        TranscriptExport.Write(_temp["w"], null, PriceList.Load());

        var copies = Directory
            .GetFiles(_temp["w/transcripts"], "*", SearchOption.AllDirectories)
            .Where(file => File.ReadAllText(file) == "x");
        Assert.Equal(
            [
                "claude/debug/1.txt",
                "screenshot-archive/c_test/summary.json",
                "session-timeline.log",
                "site-test-results/a_test/asserts/0/diff.png",
                "site-test-results/c_test/summary.json",
            ],
            copies.Select(file => Path.GetRelativePath(_temp["w/transcripts"], file)).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void Links_in_a_workspace_are_neither_read_nor_written_through()
    {
        _temp.Write("w/.claude-home/projects/p/own.jsonl", ClaudeReply);
        File.CreateSymbolicLink(_temp["w/.claude-home/projects/p/stolen.jsonl"], _temp.Write("user/private.jsonl", ClaudeReply));
        Directory.CreateSymbolicLink(_temp["w/.pi-home"], _temp["user"]);
        Directory.CreateSymbolicLink(_temp["w/transcripts"], _temp["user"]);

        TranscriptExport.Write(_temp["w"], null, PriceList.Load());

        Assert.Equal(
            ["own.jsonl"],
            Directory.GetFiles(_temp["w/transcripts"], "*.jsonl", SearchOption.AllDirectories).Select(Path.GetFileName)
        );
        Assert.Single(Directory.GetFileSystemEntries(_temp["user"]));
    }

    [Fact]
    public void A_folder_without_transcripts_is_refused() =>
        Assert.StartsWith(
            "No transcripts in",
            Assert.Throws<CloneBenchException>(() => TranscriptExport.Write(_temp.Root, null, PriceList.Load())).Message
        );

    [Theory]
    [InlineData("claude-opus-4.6", 5.0)]
    [InlineData("us.anthropic.claude-opus-4-6-v1", 5.0)]
    [InlineData("openai/gpt-5.3-codex-2026-02-05", 1.75)]
    [InlineData("gpt-5.3-codex-mini", null)]
    [InlineData("", null)]
    public void A_price_is_found_under_a_providers_name_and_never_guessed(string model, double? input) =>
        Assert.Equal(input, PriceList.Load().Find(model)?.InputPerMtok);

    private JsonElement Read(string file) => JsonElement.Parse(File.ReadAllText(_temp[$"w/transcripts/{file}"]));
}

using System.Globalization;
using System.Text;
using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Running;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Leaderboards;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

[Trait("Tier", "Quick")]
public sealed class CostTests : IDisposable
{
    private static readonly PriceList Prices = PriceList.Load();

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("claude")]
    [InlineData("codex")]
    [InlineData("gemini")]
    [InlineData("glm")]
    [InlineData("openai")]
    public void Each_agents_default_model_has_a_dated_price(string agent) =>
        Assert.NotNull(Prices.Find(AgentCatalog.Find(agent).Model!)?.CheckedOn);

    [Theory]
    [InlineData("claude-haiku-4-5-20251001", 1)]
    [InlineData("global.anthropic.claude-haiku-4-5-20251001-v1:0", 1)]
    [InlineData("claude-sonnet-4-5@20250929", 3)]
    [InlineData("claude-sonnet-4-6[1m]", 3)]
    [InlineData("models/gemini-3-flash-preview", 0.5)]
    public void The_models_of_sub_agents_are_priced_under_each_providers_name(string model, double input) =>
        Assert.Equal(input, Prices.Find(model)?.InputPerMtok);

    [Fact]
    public void The_higher_tier_applies_to_the_whole_of_a_long_call_and_never_to_a_sum_of_short_ones()
    {
        static double CostOf(params int[] inputs) =>
            Usage
                .Of(inputs.Select(input => new ModelCall("gemini-3.1-pro-preview", Tokens.OfWholeInput(input, 100_000, 1000, 0))))
                .BillAt(Prices)
                .Usd;

        Assert.Equal(2 * (0.2 + 0.02 + 0.012), CostOf(200_000, 200_000), 6);
        Assert.Equal(0.400004 + 0.04 + 0.018, CostOf(200_001), 6);
    }

    [Theory]
    [InlineData("2026-12-31T23:59:00Z", 0.75)]
    [InlineData("2027-01-01T00:00:00Z", 1.5)]
    public void A_call_is_priced_as_of_its_own_day(string time, double input) =>
        Assert.Equal(
            input,
            Prices.Find("gemini-3.8-flash", DateTimeOffset.Parse(time, CultureInfo.InvariantCulture))?.InputPerMtok
        );

    [Fact]
    public void Codexs_cache_writes_are_taken_out_of_its_input_and_cost_more()
    {
        var file = new TranscriptFile(TranscriptFormat.Codex);
        file.CatchUp(
            new MemoryStream(
                Encoding.UTF8.GetBytes(
                    """
                    {"type":"turn_context","payload":{"model":"gpt-5.6-sol"}}
                    {"type":"token_usage_record","payload":{"usage":{"input_tokens":100000,"cached_input_tokens":50000,"cache_write_input_tokens":40000}}}
                    """
                )
            )
        );

        var usage = Usage.Of([file.Transcript]);

        Assert.Equal(
            new Tokens
            {
                UncachedInput = 10_000,
                CachedInput = 50_000,
                CacheWrite = 40_000,
            },
            usage.Tokens
        );
        Assert.Equal(0.04 + 0.02 + 0.2, usage.BillAt(Prices).Usd, 6);
    }

    [Fact]
    public void Token_lines_count_without_a_transcript_key_and_an_unknown_model_alone_has_no_cost()
    {
        var (_, result) = Meter(maxCost: null, ("mine-large", 900));

        Assert.Equal(900, result.Tokens?.Input);
        Assert.Null(result.CostUsd);
    }

    [Fact]
    public void An_agent_that_writes_no_token_lines_has_no_count_rather_than_zero() =>
        Assert.Null(Meter(maxCost: null).Result.Tokens);

    [Fact]
    public void A_call_to_an_unknown_model_leaves_a_lower_bound()
    {
        var (_, result) = Meter(maxCost: null, ("claude-opus-5-5", 1_000_000), ("claude-unheard-of", 1_000_000));

        Assert.Equal((4, true), (result.CostUsd, result.CostIsLowerBound));
        Assert.Equal(["claude-unheard-of"], result.UnpricedModels);
    }

    [Theory]
    [InlineData(8.5, false)]
    [InlineData(7.5, true)]
    public void Toward_max_cost_an_unknown_model_counts_at_the_price_of_the_trials_own(double limit, bool isReached)
    {
        var (meter, result) = Meter(limit, ("claude-opus-5-5", 1_000_000), ("claude-unheard-of", 1_000_000));

        Assert.Equal(isReached, meter.HasReachedMaxCost(result));
    }

    [Theory]
    [InlineData("""{ "checked_on": "23/12/2026", "prices": [] }""", "\"checked_on\" must be a date")]
    [InlineData(
        """{ "prices": [{ "model": "m", "input": 1, "output": 1, "long_prompt": { "input": 2 } }] }""",
        "it needs \"above\""
    )]
    public void A_faulty_price_file_is_refused_with_the_cause(string json, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<CloneBenchException>(() => PriceList.Load(_temp.Write("prices.json", json))).Message
        );

    private (UsageMeter Meter, TrialResult Result) Meter(double? maxCost, params (string Model, int Input)[] calls)
    {
        var lines = calls.Select(call =>
            FormattableString.Invariant($$"""{"source":"agent","model":"{{call.Model}}","tokens":{"input":{{call.Input}} } }""")
        );
        _temp.Write("home/.clonebench-home/session.jsonl", string.Join('\n', lines));
        var agent = _temp.Write("mine.json", """{ "model": "claude-opus-5-5", "start": "true" }""");
        var trial = Trial.Plan(
            new BenchOptions([agent], "recordings", TimeSpan.FromHours(1), _temp["runs"]) { MaxCost = maxCost }
        )[0];
        var meter = new UsageMeter(new UntrustedFolder(_temp["home"]), trial, Prices);
        meter.Poll();
        return (meter, meter.Into(MadeUpRun.Result("mine", 1, 0) with { CostUsd = null }));
    }
}

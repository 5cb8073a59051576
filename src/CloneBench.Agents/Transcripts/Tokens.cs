using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

/// <summary>Tokens by how they are billed. Vendors count them in overlapping ways, and these do not overlap.</summary>
internal sealed record Tokens
{
    /// <summary>Input that was neither read from the cache nor written to it.</summary>
    public long UncachedInput { get; init; }

    public long CachedInput { get; init; }

    public long CacheWrite { get; init; }

    public long CacheWriteOneHour { get; init; }

    /// <summary>With reasoning.</summary>
    public long Output { get; init; }

    /// <summary>The part of <see cref="Output"/> that is known to be reasoning.</summary>
    public long Reasoning { get; init; }

    public long Input => UncachedInput + CachedInput + CacheWrite + CacheWriteOneHour;

    public long Total => Input + Output;

    /// <summary>From a count of input that includes what was read from the cache and what was written to it.</summary>
    public static Tokens OfWholeInput(long input, long cached, long output, long reasoning, long cacheWrite = 0) =>
        new()
        {
            UncachedInput = Math.Max(0, input - cached - cacheWrite),
            CachedInput = cached,
            CacheWrite = cacheWrite,
            Output = output,
            Reasoning = reasoning,
        };

    /// <summary>From the <c>usage</c> object of OpenAI's Responses API or of its chat completions.</summary>
    public static Tokens OfOpenAi(JsonElement usage)
    {
        var isChat = usage.Field("prompt_tokens").ValueKind == JsonValueKind.Number;
        var (input, output) = isChat ? ("prompt_tokens", "completion_tokens") : ("input_tokens", "output_tokens");
        return OfWholeInput(
            usage.Field(input).Count(),
            usage.Field($"{input}_details").Field("cached_tokens").Count(),
            usage.Field(output).Count(),
            usage.Field($"{output}_details").Field("reasoning_tokens").Count(),
            usage.Field($"{input}_details").Field("cache_write_tokens").Count()
        );
    }

    public static Tokens Sum(IEnumerable<Tokens> all) =>
        all.Aggregate(new Tokens(), (sum, next) => Combine(sum, next, (a, b) => a + b));

    /// <summary>What a running total has gained since it was <paramref name="earlier"/>.</summary>
    public Tokens Since(Tokens earlier) => Combine(this, earlier, (now, then) => Math.Max(0, now - then));

    private static Tokens Combine(Tokens a, Tokens b, Func<long, long, long> combine) =>
        new()
        {
            UncachedInput = combine(a.UncachedInput, b.UncachedInput),
            CachedInput = combine(a.CachedInput, b.CachedInput),
            CacheWrite = combine(a.CacheWrite, b.CacheWrite),
            CacheWriteOneHour = combine(a.CacheWriteOneHour, b.CacheWriteOneHour),
            Output = combine(a.Output, b.Output),
            Reasoning = combine(a.Reasoning, b.Reasoning),
        };
}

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

    /// <summary>From a count of input that includes what was cached.</summary>
    public static Tokens OfWholeInput(long input, long cached, long output, long reasoning) =>
        new()
        {
            UncachedInput = Math.Max(0, input - cached),
            CachedInput = cached,
            Output = output,
            Reasoning = reasoning,
        };

    public static Tokens Sum(IEnumerable<Tokens> all) => all.Aggregate(new Tokens(), (a, b) => new Tokens
            {
                UncachedInput = a.UncachedInput + b.UncachedInput,
                CachedInput = a.CachedInput + b.CachedInput,
                CacheWrite = a.CacheWrite + b.CacheWrite,
                CacheWriteOneHour = a.CacheWriteOneHour + b.CacheWriteOneHour,
                Output = a.Output + b.Output,
                Reasoning = a.Reasoning + b.Reasoning,
            });
}

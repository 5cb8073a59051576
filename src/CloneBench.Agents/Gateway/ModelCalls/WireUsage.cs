using System.Text.Json;
using CloneBench.Agents.Transcripts;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>The tokens that one reply states, in the terms of any of the vendors.</summary>
internal sealed class WireUsage
{
    /// <summary>By names such as <c>input_tokens_details.cached_tokens</c>. A later event corrects an earlier one.</summary>
    private readonly Dictionary<string, long> _counts = [];

    /// <summary>The model that the reply names.</summary>
    public string? Model { get; private set; }

    /// <summary>Null if the reply stated none.</summary>
    public Tokens? Tokens
    {
        get
        {
            var tokens = true switch
            {
                _ when this["promptTokenCount"] > 0 => OfGoogle(),
                _ when this["prompt_tokens"] > 0 => OfOpenAi("prompt_tokens", "completion_tokens"),
                _ when this["total_tokens"] > 0 && this["cache_read_input_tokens"] == 0 => OfOpenAi(
                    "input_tokens",
                    "output_tokens"
                ),
                _ => OfAnthropic(),
            };
            return tokens.Total > 0 ? tokens : null;
        }
    }

    private long this[string name] => _counts.GetValueOrDefault(name);

    public void Add(JsonElement replyEvent)
    {
        foreach (var holder in (JsonElement[])[replyEvent, replyEvent.Field("message"), replyEvent.Field("response")])
        {
            Model ??= holder.Field("model").Text() ?? holder.Field("modelVersion").Text();
            AddCounts("", holder.Field("usage"));
            AddCounts("", holder.Field("usageMetadata"));
        }
    }

    private void AddCounts(string prefix, JsonElement usage)
    {
        if (!usage.IsObject())
            return;
        foreach (var field in usage.EnumerateObject())
        {
            AddCounts($"{prefix}{field.Name}.", field.Value);
            if (field.Value.Count() is > 0 and var count)
                _counts[prefix + field.Name] = count;
        }
    }

    /// <summary>Anthropic's input leaves out what was read from the cache or written to it.</summary>
    private Tokens OfAnthropic()
    {
        var forAnHour = this["cache_creation.ephemeral_1h_input_tokens"];
        return new Tokens
        {
            UncachedInput = this["input_tokens"],
            CachedInput = this["cache_read_input_tokens"],
            CacheWrite = Math.Max(0, this["cache_creation_input_tokens"] - forAnHour),
            CacheWriteOneHour = forAnHour,
            Output = this["output_tokens"],
        };
    }

    /// <summary>OpenAI's input includes both, and its output includes the reasoning.</summary>
    private Tokens OfOpenAi(string input, string output) =>
        Tokens.OfWholeInput(
            this[input],
            cached: this[$"{input}_details.cached_tokens"],
            this[output],
            reasoning: this[$"{output}_details.reasoning_tokens"],
            cacheWrite: this[$"{input}_details.cache_write_tokens"]
        );

    /// <summary>Google's input includes what was cached, and its output leaves out the reasoning.</summary>
    private Tokens OfGoogle() =>
        Tokens.OfWholeInput(
            this["promptTokenCount"] + this["toolUsePromptTokenCount"],
            cached: this["cachedContentTokenCount"],
            this["candidatesTokenCount"] + this["thoughtsTokenCount"],
            reasoning: this["thoughtsTokenCount"]
        );
}

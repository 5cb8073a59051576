using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

/// <summary>
/// Claude Code writes a line for each block of a reply, each with the reply's usage so far. The last one counts.
/// </summary>
internal sealed class ClaudeParser : TranscriptParser
{
    public override void Read(JsonElement line)
    {
        Transcript.Session ??= line.Field("sessionId").Text();
        Transcript.Version ??= line.Field("version").Text();
        var (message, time) = (line.Field("message"), line.Field("timestamp").Time());
        var content = message.Field("content");
        switch (line.Field("type").Text())
        {
            case "user":
                foreach (var block in content.Items().Where(block => block.Field("type").Text() == "tool_result"))
                    Transcript.Answer(block.Field("tool_use_id").Text(), block.Field("content").Words());
                Transcript.Say(Speaker.User, content.Words(), time);
                break;
            // The CLI's own words, such as an error of the API.
            case "assistant" when message.Field("model").Text() == "<synthetic>":
                Transcript.Say(Speaker.System, content.Words(), time);
                break;
            case "assistant":
                ReadReply(Transcript.Reply(message.Field("id").Text(), time), message);
                break;
        }
    }

    private static Tokens TokensOf(JsonElement usage)
    {
        var written = usage.Field("cache_creation_input_tokens").Count();
        var forAnHour = Math.Min(written, usage.Field("cache_creation").Field("ephemeral_1h_input_tokens").Count());
        return new Tokens
        {
            UncachedInput = usage.Field("input_tokens").Count(),
            CachedInput = usage.Field("cache_read_input_tokens").Count(),
            CacheWrite = written - forAnHour,
            CacheWriteOneHour = forAnHour,
            Output = usage.Field("output_tokens").Count(),
        };
    }

    private void ReadReply(TranscriptStep reply, JsonElement message)
    {
        reply.Model = message.Field("model").Text();
        reply.Message = Transcript.Join(reply.Message, message.Field("content").Words());
        foreach (var block in message.Field("content").Items())
        {
            reply.Reasoning = Transcript.Join(reply.Reasoning, block.Field("thinking").Text());
            if (block.Field("type").Text() == "tool_use")
                Transcript.Call(reply, ToolCall.Of(block.Field("id"), block.Field("name"), block.Field("input")));
        }

        if (message.Field("usage").IsObject())
            reply.Tokens = TokensOf(message.Field("usage"));
    }
}

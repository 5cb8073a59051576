using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

/// <summary>The format of our own tool loop, which docs/agents.md describes for other agents to write.</summary>
internal sealed class ToolLoopParser : TranscriptParser
{
    public override void Read(JsonElement line)
    {
        var (message, time) = (line.Field("message").Words(), line.Field("timestamp").Time());
        switch (line.Field("source").Text())
        {
            case "tool":
                Transcript.Answer(line.Field("call_id").Text(), message);
                break;
            case "agent":
                var (reply, tokens) = (Transcript.Reply(null, time), line.Field("tokens"));
                (reply.Message, reply.Model) = (message, line.Field("model").Text());
                reply.Tokens = Tokens.OfWholeInput(
                    tokens.Field("input").Count(),
                    tokens.Field("cached_input").Count(),
                    tokens.Field("output").Count(),
                    tokens.Field("reasoning").Count(),
                    tokens.Field("cache_write").Count()
                );
                foreach (var call in line.Field("tool_calls").Items())
                    Transcript.Call(reply, ToolCall.Of(call.Field("id"), call.Field("name"), call.Field("arguments")));
                break;
            case { } source:
                Transcript.Say(source == "user" ? Speaker.User : Speaker.System, message, time);
                break;
        }
    }
}

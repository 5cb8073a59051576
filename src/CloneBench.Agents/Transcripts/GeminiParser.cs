using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

/// <summary>Gemini CLI writes a message again whenever it grows. Older versions wrote one document with all messages.</summary>
internal sealed class GeminiParser : TranscriptParser
{
    private readonly HashSet<string> _said = [];

    public override void Read(JsonElement line)
    {
        Transcript.Session ??= line.Field("sessionId").Text();
        foreach (var message in line.Field("messages").Items().Append(line))
        {
            var (id, time) = (message.Field("id").Text(), message.Field("timestamp").Time());
            switch (message.Field("type").Text())
            {
                case "gemini":
                    ReadReply(Transcript.Reply(id, time), message);
                    break;
                case { } type when id is null || _said.Add(id):
                    Transcript.Say(type == "user" ? Speaker.User : Speaker.System, message.Field("content").Words(), time);
                    break;
            }
        }
    }

    private void ReadReply(TranscriptStep reply, JsonElement message)
    {
        reply.Model = message.Field("model").Text() ?? reply.Model;
        reply.Message = message.Field("content").Words();
        reply.Reasoning = string.Join(
            '\n',
            message.Field("thoughts").Items().Select(thought => thought.Field("description").Text())
        );
        foreach (var call in message.Field("toolCalls").Items())
        {
            Transcript.Call(reply, ToolCall.Of(call.Field("id"), call.Field("name"), call.Field("args")));
            foreach (
                var response in call.Field("result")
                    .Items()
                    .Select(part => part.Field("functionResponse").Field("response"))
                    .Where(LooseJson.IsObject)
            )
                Transcript.Answer(call.Field("id").Text(), response.Field("output").Text() ?? response.GetRawText());
        }

        if (message.Field("tokens") is var tokens && tokens.IsObject())
        {
            // Thoughts are billed as output, and the prompts of built-in tools as input.
            var thoughts = tokens.Field("thoughts").Count();
            reply.Tokens = Tokens.OfWholeInput(
                tokens.Field("input").Count() + tokens.Field("tool").Count(),
                tokens.Field("cached").Count(),
                tokens.Field("output").Count() + thoughts,
                thoughts
            );
        }
    }
}

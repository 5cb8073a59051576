using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

/// <summary>Codex writes a record of each response's usage. Older versions wrote only a running total, often twice.</summary>
internal sealed class CodexParser : TranscriptParser
{
    private readonly HashSet<string> _responses = [];
    private string? _model;
    private TranscriptStep? _reply;
    private bool _replyEnded;
    private bool _hasRecords;
    private Tokens _total = new();

    public override void Read(JsonElement line)
    {
        var (payload, time) = (line.Field("payload"), line.Field("timestamp").Time());
        switch (line.Field("type").Text())
        {
            case "session_meta":
                Transcript.Session ??= payload.Field("id").Text();
                Transcript.Version ??= payload.Field("cli_version").Text();
                break;
            case "turn_context":
                _model = payload.Field("model").Text() ?? _model;
                break;
            case "response_item":
                ReadItem(payload, time);
                break;
            case "token_usage_record":
                ReadRecord(payload, time);
                break;
            case "event_msg"
                when !_hasRecords && payload.Field("info").Field("total_token_usage") is var total && total.IsObject():
                ReadTotal(TokensOf(total), time);
                break;
        }
    }

    private static Tokens TokensOf(JsonElement usage) =>
        Tokens.OfWholeInput(
            usage.Field("input_tokens").Count(),
            usage.Field("cached_input_tokens").Count(),
            usage.Field("output_tokens").Count(),
            usage.Field("reasoning_output_tokens").Count(),
            usage.Field("cache_write_input_tokens").Count()
        );

    private void ReadItem(JsonElement item, DateTimeOffset? time)
    {
        switch (item.Field("type").Text())
        {
            case "message" when item.Field("role").Text() is not "assistant" and var role:
                Transcript.Say(role == "user" ? Speaker.User : Speaker.System, item.Field("content").Words(), time);
                _replyEnded = true;
                break;
            case "message":
                Reply(time).Message = Transcript.Join(Reply(time).Message, item.Field("content").Words());
                break;
            case "reasoning":
                Reply(time).Reasoning = Transcript.Join(Reply(time).Reasoning, item.Field("summary").Words());
                break;
            case "function_call":
                Transcript.Call(Reply(time), ToolCall.Of(item.Field("call_id"), item.Field("name"), item.Field("arguments")));
                break;
            case "custom_tool_call":
                Transcript.Call(Reply(time), ToolCall.Of(item.Field("call_id"), item.Field("name"), item.Field("input")));
                break;
            case "function_call_output" or "custom_tool_call_output":
                Transcript.Answer(item.Field("call_id").Text(), item.Field("output").Words());
                _replyEnded = true;
                break;
        }
    }

    private void ReadRecord(JsonElement record, DateTimeOffset? time)
    {
        var id = record.Field("response_id").Text();
        if (id is not null && !_responses.Add(id))
            return;
        // A version that writes records writes the totals too.
        foreach (var step in _hasRecords ? [] : Transcript.Steps)
            step.Tokens = null;
        _hasRecords = true;
        Bill(TokensOf(record.Field("usage")), time).Id = id;
    }

    private void ReadTotal(Tokens total, DateTimeOffset? time)
    {
        // A total that falls has begun again from nothing.
        var before = total.Total < _total.Total ? new Tokens() : _total;
        _total = total;
        if (total.Total != before.Total)
            Bill(total.Since(before), time);
    }

    private TranscriptStep Bill(Tokens tokens, DateTimeOffset? time)
    {
        _replyEnded = _reply is not { Tokens: null };
        var reply = Reply(time);
        (reply.Tokens, _replyEnded) = (tokens, true);
        return reply;
    }

    private TranscriptStep Reply(DateTimeOffset? time)
    {
        if (_reply is null || _replyEnded)
            (_reply, _replyEnded) = (Transcript.Reply(null, time), false);
        _reply.Model = _model;
        return _reply;
    }
}

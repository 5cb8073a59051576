using System.Text;
using System.Text.Json;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;
using CsCheck;

namespace CloneBench.Tests.Agents;

public sealed class TranscriptParserTests
{
    private static readonly Gen<Tokens[]> Calls = Gen.Select(
        Gen.Long[1, 200_000],
        Gen.Long[0, 200_000],
        Gen.Long[10, 9000],
        (input, cached, output) =>
            new Tokens
            {
                UncachedInput = input,
                CachedInput = cached,
                Output = output,
            }
    ).Array[1, 12];

    public static TheoryData<string> Dialects => ["Claude", "Codex", "Codex totals", "Gemini", "Pi", "Clonebench"];

    [Theory]
    [MemberData(nameof(Dialects))]
    public void Each_call_is_counted_once_however_often_it_is_written_and_however_the_file_grows(string dialect)
    {
        foreach (
            var (calls, copies, stride, ending) in Seeded.Cases(
                Gen.Select(Calls, Gen.Int[1, 3], Gen.Int[20, 400], Gen.OneOf("\n", "\r\n")),
                30
            )
        )
        {
            var bytes = Encoding.UTF8.GetBytes(string.Join(ending, Lines(dialect, calls, copies)));
            var file = new TranscriptFile(FormatOf(dialect));
            for (var length = 0; length < bytes.Length + stride; length += stride)
                file.CatchUp(new MemoryStream(bytes, 0, Math.Min(length, bytes.Length)));

            var usage = Usage.Of([file.Transcript]);
            Assert.Equal((calls.Length, Tokens.Sum(calls)), (usage.Calls, usage.Tokens with { Reasoning = 0 }));
        }
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void A_damaged_transcript_still_gives_a_valid_trajectory(string dialect)
    {
        var prices = PriceList.Load();
        string[] junk =
        [
            "null",
            "-5",
            "1e99",
            "9223372036854775807",
            "[]",
            "{}",
            "[null]",
            "\"\\ud83d\"",
            "{\"\\ud83d\":\"\\ud83d\"}",
            "\"x\"",
            "true",
            "]",
        ];
        foreach (
            var (calls, damage) in Seeded.Cases(
                Gen.Select(Calls, Gen.Select(Gen.Int[0, 9999], Gen.OneOf(junk)).Array[1, 30]),
                100
            )
        )
        {
            var text = string.Join('\n', Lines(dialect, calls, 2));
            // Puts junk in place of a value, and keeps the value under another name.
            foreach (var (place, value) in damage)
                text = text.IndexOf("\":", place % text.Length, StringComparison.Ordinal) is >= 0 and var at
                    ? text.Insert(at + 2, $"{value},\"was\":")
                    : text;
            var bytes = Encoding.UTF8.GetBytes(text);
            bytes[damage[0].Item1 % bytes.Length] = 0xFF;
            var file = new TranscriptFile(FormatOf(dialect));
            file.CatchUp(new MemoryStream(bytes));

            Assert.InRange(Usage.Of([file.Transcript]).Tokens.Total, 0, long.MaxValue);
            if (file.Transcript.Steps.Count > 0)
                AtifRules.Check(JsonElement.Parse(Json.Format(Atif.From(file.Transcript, "agent", "session", prices))));
        }
    }

    private static TranscriptFormat FormatOf(string dialect) => Enum.Parse<TranscriptFormat>(dialect.Split(' ')[0]);

    private static IEnumerable<string> Lines(string dialect, Tokens[] calls, int copies) =>
        calls
            .SelectMany((call, n) => Written(dialect, $"id{n}", call, Tokens.Sum(calls[..(n + 1)]), copies))
            .Select(line => JsonSerializer.Serialize(line, Json.Compact));

    private static IEnumerable<object> Written(string dialect, string id, Tokens call, Tokens total, int copies)
    {
        const string Text = "é 😀 \"done\"";
        static object OpenAi(Tokens tokens) =>
            new
            {
                InputTokens = tokens.Input,
                CachedInputTokens = tokens.CachedInput,
                OutputTokens = tokens.Output,
            };
        object Claude(long output) =>
            new
            {
                Type = "assistant",
                Message = new
                {
                    id,
                    Content = new[]
                    {
                        new
                        {
                            Type = "tool_use",
                            id,
                            Name = "Bash",
                            Input = new { Command = Text },
                        },
                    },
                    Usage = new
                    {
                        InputTokens = call.UncachedInput,
                        CacheReadInputTokens = call.CachedInput,
                        OutputTokens = output,
                    },
                },
            };
        var item = new
        {
            Type = "response_item",
            Payload = new
            {
                Type = "function_call",
                CallId = id,
                Name = "exec_command",
                Arguments = Text,
            },
        };
        var output = new
        {
            Type = "response_item",
            Payload = new
            {
                Type = "function_call_output",
                CallId = id,
                Output = Text,
            },
        };
        var totals = Enumerable.Repeat(
            new { Type = "event_msg", Payload = new { Type = "token_count", Info = new { TotalTokenUsage = OpenAi(total) } } },
            copies
        );
        var gemini = new
        {
            id,
            Type = "gemini",
            Content = Text,
            Tokens = new
            {
                call.Input,
                Cached = call.CachedInput,
                Output = call.Output - 5,
                Thoughts = 5,
            },
        };
        return dialect switch
        {
            "Claude" => [.. Enumerable.Repeat(Claude(1), copies), Claude(call.Output)],
            "Codex" =>
            [
                item,
                .. totals,
                .. Enumerable.Repeat(
                    new { Type = "token_usage_record", Payload = new { ResponseId = id, Usage = OpenAi(call) } },
                    copies
                ),
                output,
            ],
            "Codex totals" => [item, output, .. totals],
            "Gemini" =>
            [
                .. Enumerable.Repeat(gemini, copies),
                new Dictionary<string, object> { ["$set"] = new { Messages = new[] { gemini } } },
            ],
            "Pi" =>
            [
                new
                {
                    Message = new
                    {
                        Role = "assistant",
                        Content = Text,
                        Usage = JsonSerializer.SerializeToElement(
                            new
                            {
                                input = call.UncachedInput,
                                cacheRead = call.CachedInput,
                                output = call.Output,
                            }
                        ),
                    },
                },
            ],
            _ =>
            [
                new
                {
                    Source = "agent",
                    Message = Text,
                    Tokens = new
                    {
                        call.Input,
                        call.CachedInput,
                        call.Output,
                    },
                },
            ],
        };
    }
}

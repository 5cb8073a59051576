using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using CloneBench.Agents.Transcripts;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>
/// Finds the JSON objects in a reply while its bytes pass: in server-sent events, in Amazon's binary event stream, or in
/// a plain JSON body.
/// </summary>
internal sealed class ReplyEvents(string? mediaType)
{
    /// <summary>An event that is larger is passed on unread.</summary>
    private const int MaxEventBytes = 32 << 20;

    private const int AmazonPreludeLength = 12;
    private const int AmazonChecksumLength = 4;

    private readonly List<byte> _pending = [];
    private Framing _framing = mediaType == "application/vnd.amazon.eventstream" ? Framing.Amazon : Framing.Unknown;

    private enum Framing
    {
        Unknown,
        ServerSentEvents,
        Amazon,
        Document,
    }

    private Span<byte> Pending => CollectionsMarshal.AsSpan(_pending);

    /// <summary>The events that these bytes complete.</summary>
    public List<JsonElement> Add(ReadOnlySpan<byte> bytes)
    {
        if (_pending.Count > MaxEventBytes)
            _pending.Clear();
        _pending.AddRange(bytes);
        // By its first character, because not every provider labels its stream.
        if (_framing == Framing.Unknown && Pending.TrimStart(" \r\n\t"u8) is [var first, ..])
            _framing = first is (byte)'{' or (byte)'[' ? Framing.Document : Framing.ServerSentEvents;
        return _framing switch
        {
            Framing.ServerSentEvents when bytes.Contains((byte)'\n') => TakeLines(),
            Framing.Amazon => TakeAmazonMessages(),
            _ => [],
        };
    }

    /// <summary>The events that the end of the reply completes.</summary>
    public List<JsonElement> Finish()
    {
        if (_framing != Framing.Document)
            return _framing == Framing.ServerSentEvents ? Add("\n"u8) : [];
        var document = LooseJson.Parse(Pending);
        return document.IsObject() ? [document] : [.. document.Items()];
    }

    /// <summary>A message holds one of Anthropic's events in base64, or else an exception that its headers name.</summary>
    private static JsonElement ReadAmazonMessage(ReadOnlySpan<byte> headers, ReadOnlySpan<byte> payload)
    {
        var body = LooseJson.Parse(payload);
        if (headers.IndexOf(":exception-type"u8) >= 0)
        {
            var error = new { type = Encoding.Latin1.GetString(headers), message = body.Field("message").Text() };
            return JsonSerializer.SerializeToElement(new { error });
        }

        var encoded = body.Field("bytes");
        return encoded.Text() is not null && encoded.TryGetBytesFromBase64(out var inner) ? LooseJson.Parse(inner) : body;
    }

    private List<JsonElement> TakeLines()
    {
        List<JsonElement> events = [];
        var rest = Pending;
        for (; rest.IndexOf((byte)'\n') is >= 0 and var end; rest = rest[(end + 1)..])
        {
            if (rest.StartsWith("data:"u8))
                events.Add(LooseJson.Parse(rest["data:".Length..end]));
        }

        _pending.RemoveRange(0, _pending.Count - rest.Length);
        return events;
    }

    // A message is its whole length, its headers' length, a checksum, the headers, the payload and another checksum.
    private List<JsonElement> TakeAmazonMessages()
    {
        List<JsonElement> events = [];
        while (_pending.Count >= AmazonPreludeLength)
        {
            long length = BinaryPrimitives.ReadUInt32BigEndian(Pending);
            var payloadStart = AmazonPreludeLength + (long)BinaryPrimitives.ReadUInt32BigEndian(Pending[4..]);
            var payloadEnd = length - AmazonChecksumLength;
            if (_pending.Count < length || payloadStart > payloadEnd)
                break;
            var headers = Pending[AmazonPreludeLength..(int)payloadStart];
            events.Add(ReadAmazonMessage(headers, Pending[(int)payloadStart..(int)payloadEnd]));
            _pending.RemoveRange(0, (int)length);
        }

        return events;
    }
}

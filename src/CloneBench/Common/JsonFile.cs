using System.Text;
using System.Text.Json;

namespace CloneBench.Common;

/// <summary>Reads JSON as people save it: any Unicode encoding, with comments and trailing commas.</summary>
internal static class JsonFile
{
    private const int MaxBytes = 16 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = 32,
    };

    public static JsonFields Load(string path) => Parse(Decode(Disk.ReadBytes(path, MaxBytes), path), path);

    public static JsonFields Parse(string text, string name)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new CloneBenchException($"{name} is empty.");
        if (text.StartsWith("version https://git-lfs", StringComparison.Ordinal))
            throw new CloneBenchException($"{name} is a Git LFS pointer, not the file. Run: git lfs pull");
        try
        {
            var root = JsonElement.Parse(text, Lenient);
            // Half a surrogate pair parses, and would only throw when its string is read.
            _ = JsonSerializer.SerializeToUtf8Bytes(root);
            return new JsonFields(root, name);
        }
        catch (JsonException error) when (error.LineNumber is { } line)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new CloneBenchException(
                $"{name}, line {line + 1}, column {error.BytePositionInLine + 1}: not valid JSON. {cause}",
                error
            );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new CloneBenchException($"{name} holds text that is not valid Unicode.", error);
        }
    }

    /// <summary>Text in whichever Unicode encoding it was saved in.</summary>
    public static string Decode(byte[] bytes, string path)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
        try
        {
            return encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException error)
        {
            var line = bytes.AsSpan(0, Math.Clamp(error.Index, 0, bytes.Length)).Count((byte)'\n') + 1;
            throw new CloneBenchException($"{path}, line {line}: not UTF-8 or UTF-16 text. Save the file as UTF-8.", error);
        }
    }
}

using System.IO.Pipelines;
using System.Text;

namespace CloneBench.Agents.Gateway;

/// <summary>The request with which a client asks a proxy for a tunnel. Kestrel cannot serve one, so we read it first.</summary>
internal static class ConnectRequest
{
    private const string Opening = "CONNECT ";
    private const string EndOfHeaders = "\r\n\r\n";
    private const int MaxLength = 8192;

    /// <summary>Takes the request and returns its host and port. Anything else is left unread, and gives null.</summary>
    public static async Task<Uri?> TryReadAsync(PipeReader input, CancellationToken cancellation)
    {
        while (true)
        {
            var read = await input.ReadAsync(cancellation);
            var buffer = read.Buffer;
            var text = Encoding.Latin1.GetString(buffer.Slice(0, Math.Min(buffer.Length, MaxLength)));
            var mayBeConnect = Opening.StartsWith(text[..Math.Min(text.Length, Opening.Length)], StringComparison.Ordinal);
            var end = text.IndexOf(EndOfHeaders, StringComparison.Ordinal);
            if (mayBeConnect && end < 0 && text.Length < MaxLength && !read.IsCompleted)
            {
                input.AdvanceTo(buffer.Start, buffer.End);
                continue;
            }

            if (mayBeConnect && end >= 0 && Uri.TryCreate($"https://{text.Split(' ')[1]}", UriKind.Absolute, out var target))
            {
                input.AdvanceTo(buffer.GetPosition(end + EndOfHeaders.Length));
                return target;
            }

            input.AdvanceTo(buffer.Start);
            return null;
        }
    }

    /// <param name="client">Who asked.</param>
    /// <param name="status">A status code and its words.</param>
    /// <param name="cancellation">Gives up.</param>
    public static async Task AnswerAsync(IDuplexPipe client, string status, CancellationToken cancellation) =>
        await client.Output.WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {status}{EndOfHeaders}"), cancellation);
}

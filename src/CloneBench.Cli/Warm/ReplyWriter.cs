using System.Text;

namespace CloneBench.Cli.Warm;

/// <summary>Stands in for the helper's stdout or stderr, and sends the text to the caller.</summary>
internal sealed class ReplyWriter(BinaryWriter connection, WarmReply stream) : TextWriter
{
    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            lock (connection)
            {
                connection.Write((byte)stream);
                connection.Write(value ?? "");
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The caller has gone, which also cancels its run.
        }
    }
}

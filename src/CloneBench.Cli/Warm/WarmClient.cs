using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using CloneBench.Agents.Host;

namespace CloneBench.Cli.Warm;

/// <summary>
/// Hands <c>clonebench test</c> to a <see cref="WarmHelper"/>, and starts one if there is none. Only an agent's workspace names a
/// socket for that: its sandbox ends the helper with everything else that the agent started.
/// </summary>
internal static class WarmClient
{
    /// <summary>With the socket's path after it, this makes <c>clonebench</c> the helper.</summary>
    public const string HelperArgument = "--be-warm-helper";

    private const string SocketVariable = "CLONEBENCH_WARM_SOCKET";
    private const int MaxSocketPathBytes = 100;

    // One never ends, and the other needs a browser that was started for it.
    private static readonly string[] ColdFlags = ["--watch", "--insecure"];

    private static readonly TimeSpan StartingLimit = TimeSpan.FromSeconds(10);

    /// <summary>The exit code, or null if this process has to run the command itself.</summary>
    public static int? TryRun(string[] args)
    {
        if (args is not ["test", ..] || Environment.GetEnvironmentVariable(SocketVariable) is not { Length: > 0 } path)
            return null;
        if (!OperatingSystem.IsLinux() || Encoding.UTF8.GetByteCount(path) > MaxSocketPathBytes || args.Any(ColdFlags.Contains))
            return null;
        return (Connect(path) ?? StartHelper(path)) is { } socket ? Run(socket, args) : null;
    }

    private static int? Run(Socket socket, string[] args)
    {
        using var connection = new NetworkStream(socket, ownsSocket: true);
        using var writer = new BinaryWriter(connection);
        using var reader = new BinaryReader(connection);
        var hasPrinted = false;
        try
        {
            WarmRequest.OfThisProcess(args).Write(writer);
            for (; ; hasPrinted = true)
            {
                var reply = (WarmReply)reader.ReadByte();
                if (reply is WarmReply.Exit or WarmReply.Declined)
                    return reply == WarmReply.Exit ? reader.ReadInt32() : null;
                (reply == WarmReply.Output ? Console.Out : Console.Error).Write(reader.ReadString());
            }
        }
        catch (IOException)
        {
            if (hasPrinted)
                Terminal.Progress("The warm helper ended during the test, so the test is run again.");
            return null;
        }
    }

    private static Socket? Connect(string path)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(path));
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    private static Socket? StartHelper(string path)
    {
        // An agent's shell tool waits for whoever holds its pipes, and may end the whole process group of a command.
        const string detached = "exec setsid \"$@\" < /dev/null > /dev/null 2>&1";
        using var helper = Process.Start("/bin/sh", ["-c", detached, "sh", .. SelfCommand.Running.Words, HelperArgument, path]);
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < StartingLimit && !helper.HasExited; Thread.Sleep(20))
        {
            if (Connect(path) is { } socket)
                return socket;
        }

        return null;
    }
}

using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CloneBench.Agents.Host;

/// <summary>What .NET does not offer of a Unix system.</summary>
internal static partial class Posix
{
    public const UnixFileMode Executable = (UnixFileMode)0b111_101_101;

    /// <summary>A word as <c>sh</c> reads it back unchanged.</summary>
    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Quote(IEnumerable<string> command) => string.Join(' ', command.Select(Quote));

    /// <summary>The full path with every link followed, or the full path alone if it leads nowhere.</summary>
    public static unsafe string RealPath(string path)
    {
        var resolved = stackalloc byte[4096];
        return !OperatingSystem.IsWindows() && Resolve(path, resolved) != 0
            ? Marshal.PtrToStringUTF8((nint)resolved)!
            : Path.GetFullPath(path);
    }

    /// <summary>Opens a file on Linux. Unlike <see cref="File.OpenHandle"/>, it does not wait for ever on a named pipe.</summary>
    public static SafeFileHandle? OpenWithoutWaiting(string path, bool writable)
    {
        const int ReadWrite = 0x2,
            NoTerminal = 0x100,
            NonBlocking = 0x800,
            CloseOnExec = 0x80000;
        var descriptor = Open(path, NoTerminal | NonBlocking | CloseOnExec | (writable ? ReadWrite : 0));
        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    /// <summary>Sends Linux's SIGSTOP. A process that has ended is no error.</summary>
    public static void Stop(int process) => _ = Signal(process, 19);

    /// <summary>Sends Linux's SIGCONT.</summary>
    public static void Continue(int process) => _ = Signal(process, 18);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static unsafe partial nint Resolve(string path, byte* resolved);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}

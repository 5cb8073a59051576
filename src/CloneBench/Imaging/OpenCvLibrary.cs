using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>OpenCV's native library, which loads only on some platforms and only beside GTK.</summary>
internal static class OpenCvLibrary
{
    /// <summary>Loads it, and gives its version.</summary>
    /// <exception cref="CloneBenchException">It does not load.</exception>
    public static string Require()
    {
        try
        {
            return Cv2.GetVersionString() ?? "";
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            var wayOut = OperatingSystem.IsWindows()
                ? "Run: dotnet add package OpenCvSharp4.runtime.win"
                : "It runs on x64 Linux and Windows, and on Linux needs GTK (Debian: sudo apt-get install libgtk-3-0).";
            throw new CloneBenchException($"OpenCV's library does not load. {wayOut}", error);
        }
    }
}

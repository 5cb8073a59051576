using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>OpenCV's native library, which loads only on some platforms, and on Linux only beside GTK.</summary>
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
            var wayOut = OperatingSystem.IsLinux()
                ? "It needs glibc and GTK (Debian: sudo apt-get install libgtk-3-0)."
                : "The clonebench tool holds it only for the platform that packed it, so pack it on this one.";
            throw new CloneBenchException($"OpenCV's library does not load. {wayOut}", error);
        }
    }
}

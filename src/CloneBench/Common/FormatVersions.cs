namespace CloneBench.Common;

/// <summary>Refuses a file from a later release, which this one would only half understand.</summary>
internal static class FormatVersions
{
    /// <param name="file">The file's path, for the message.</param>
    /// <param name="version">What the file says, or null if it says nothing.</param>
    /// <param name="newestKnown">The version that this release writes.</param>
    public static void RequireKnown(string file, long? version, int newestKnown)
    {
        if (version > newestKnown)
        {
            throw new CloneBenchException(
                $"{file}: format version {version} is newer than this CloneBench reads ({newestKnown}). Update CloneBench."
            );
        }
    }
}

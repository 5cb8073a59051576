namespace CloneBench.Authoring.Design.Output;

/// <summary>How a file that <c>design</c> may replace is told from one that the user wrote.</summary>
internal static class GeneratedFile
{
    /// <summary>Stands near the top of each file that is ours to replace.</summary>
    public const string Stamp = "Written by clonebench design";
}

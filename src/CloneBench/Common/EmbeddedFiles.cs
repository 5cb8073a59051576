using System.Reflection;

namespace CloneBench.Common;

/// <summary>The scripts, pages and prompts that are built into an assembly.</summary>
internal sealed class EmbeddedFiles(Assembly assembly)
{
    public static EmbeddedFiles Library { get; } = new(typeof(EmbeddedFiles).Assembly);

    /// <summary>In alphabetical order.</summary>
    public IEnumerable<string> NamesUnder(string prefix) =>
        assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    public string Read(string name)
    {
        var resource = assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not embedded.");
        using var reader = new StreamReader(resource);
        return reader.ReadToEnd();
    }
}

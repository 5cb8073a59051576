using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Authoring.Embedding;

/// <summary>The scripts, pages and prompts that are built into this assembly.</summary>
internal static class AuthoringFiles
{
    private static readonly EmbeddedFiles Files = new(typeof(AuthoringFiles).Assembly);

    /// <summary>What recording and exploring call in a page, for <see cref="SessionOptions.ExtraScripts"/>.</summary>
    public static string PageScripts { get; } = string.Join('\n', Files.NamesUnder(PageScript.Prefix).Select(Files.Read));

    public static string Read(string name) => Files.Read(name);
}

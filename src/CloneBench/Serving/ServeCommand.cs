namespace CloneBench.Serving;

/// <summary>How to start the user's own server.</summary>
/// <param name="Line">A line for the system's shell, such as <c>npm run dev</c>.</param>
/// <param name="Folder">Where it runs.</param>
/// <param name="Url">The address that answers once the server is up.</param>
/// <param name="Timeout">How long that may take.</param>
internal sealed record ServeCommand(string Line, string Folder, Uri Url, TimeSpan Timeout)
{
    public static readonly TimeSpan UsualTimeout = TimeSpan.FromMinutes(2);
}

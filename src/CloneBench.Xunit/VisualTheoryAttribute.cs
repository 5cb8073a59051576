using Xunit;
using Xunit.Sdk;

namespace CloneBench.Xunit;

/// <summary>
/// Runs a test method once for each assertion of a recording, and passes it the <see cref="AssertionResult"/>.
/// The recording is replayed once, when the first of its tests runs, and after the class's fixtures have started.
/// </summary>
/// <param name="recordings">
/// A recording or a folder of them. If null, <c>CLONEBENCH_RECORDINGS</c> or the nearest <c>recordings</c> folder.
/// </param>
[AttributeUsage(AttributeTargets.Method)]
[XunitTestCaseDiscoverer("CloneBench.Xunit." + nameof(VisualTheoryDiscoverer), "CloneBench.Xunit")]
public sealed class VisualTheoryAttribute(string? recordings = null) : FactAttribute
{
    /// <summary>The recordings. A relative path is looked for in each folder above the test assembly.</summary>
    public string? Recordings { get; } = recordings;

    /// <summary>The clone's address, or a folder to serve. If null, <c>CLONEBENCH_URL</c>.</summary>
    public string? Url { get; set; }
}

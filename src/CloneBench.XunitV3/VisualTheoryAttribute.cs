using System.Reflection;
using System.Runtime.CompilerServices;
using Xunit;
using Xunit.v3;

namespace CloneBench.Xunit;

/// <summary>
/// Runs a test method once for each assertion of a recording, passes it the <see cref="AssertionResult"/>, and attaches the
/// assertion's images. The recording is replayed once, after the class's fixtures have started.
/// </summary>
/// <param name="recordings">
/// A recording or a folder of them. If null, the settings' or the nearest <c>recordings</c> folder.
/// </param>
/// <param name="sourceFilePath">Filled in by the compiler.</param>
/// <param name="sourceLineNumber">Filled in by the compiler.</param>
[AttributeUsage(AttributeTargets.Method)]
[XunitTestCaseDiscoverer(typeof(VisualTheoryDiscoverer))]
public sealed class VisualTheoryAttribute(
    string? recordings = null,
    [CallerFilePath] string? sourceFilePath = null,
    [CallerLineNumber] int sourceLineNumber = -1
) : FactAttribute(sourceFilePath, sourceLineNumber), IBeforeAfterTestAttribute
{
    /// <summary>The recordings. A relative path is looked for in each folder above the test assembly.</summary>
    public string? Recordings { get; } = recordings;

    /// <summary>The clone's address, or a folder to serve. If null, from <c>CLONEBENCH_URL</c> or clonebench.json.</summary>
    public string? Url { get; set; }

    void IBeforeAfterTestAttribute.Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        if (test.TestMethodArguments is [AssertionResult result])
            TestAttachments.Add(result.Images);
    }

    void IBeforeAfterTestAttribute.After(MethodInfo methodUnderTest, IXunitTest test) { }
}

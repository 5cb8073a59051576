namespace CloneBench.Xunit;

/// <summary>Attaches a file to the result of the test that is running.</summary>
internal interface IAttachmentSink
{
    void Attach(string path);
}

/// <summary>Lets <see cref="VisualAssert"/> attach images without depending on a test framework.</summary>
internal static class TestAttachments
{
    // Looked up by name, because a test that only calls VisualAssert never loads that assembly by itself.
    private static readonly IAttachmentSink? Sink = Type.GetType("CloneBench.Xunit.AttachmentSink, CloneBench.XunitV3")
        is { } type
        ? (IAttachmentSink?)Activator.CreateInstance(type)
        : null;

    /// <summary>Does nothing unless the test project references CloneBench.XunitV3.</summary>
    public static void Add(IEnumerable<string> paths)
    {
        foreach (var path in paths)
            Sink?.Attach(path);
    }
}

using Xunit;

namespace CloneBench.Xunit;

/// <summary>Attaches images to xUnit's current test. <see cref="TestAttachments"/> finds it by its name.</summary>
internal sealed class AttachmentSink : IAttachmentSink
{
    public void Attach(string path)
    {
        // A fixture may assert too, and has no result to attach to.
        if (TestContext.Current is not { Test: not null } context)
            return;

        // Such as "3-diff". The folder tells apart the images of a test that checks several screenshots.
        var name = $"{Path.GetFileName(Path.GetDirectoryName(path))}-{Path.GetFileNameWithoutExtension(path)}";
        if (context.Attachments?.ContainsKey(name) != true)
            context.AddAttachment(name, File.ReadAllBytes(path), "image/png");
    }
}

using Microsoft.Testing.Platform.Extensions;

namespace CloneBench.TestAdapter;

/// <summary>What Microsoft.Testing.Platform says about the adapter under <c>--info</c>.</summary>
internal sealed class AdapterDescription : IExtension
{
    public string Uid => "CloneBench";

    public string Version => typeof(AdapterDescription).Assembly.GetName().Version!.ToString(3);

    public string DisplayName => "CloneBench";

    public string Description => "Turns each assertion of each recording into a test.";

    public Task<bool> IsEnabledAsync() => Task.FromResult(true);
}

using CloneBench.Authoring.Design;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

/// <summary>The samples' designs, each measured once.</summary>
internal static class Measured
{
    private static readonly Lazy<DesignSystem> LazyChat = new(() => From("recordings/chat"));
    private static readonly Lazy<DesignSystem> LazyShop = new(() => From("recordings/shop-phone", "recordings/shop-desktop"));
    private static readonly Lazy<DesignSystem> LazyFeed = new(() => From("recordings/feed"));

    public static DesignSystem Chat => LazyChat.Value;

    public static DesignSystem Shop => LazyShop.Value;

    public static DesignSystem Feed => LazyFeed.Value;

    public static DesignSystem From(params string[] folders) =>
        RecordedDesign.Measure([.. folders.Select(folder => Recording.Load(RecordingLocation.Of(Repository.PathOf(folder))))]);

    public static string? Value(this DesignSystem design, string path) => design.Main[path]?.Value;

    /// <summary>Each captured state as <c>Primary button, hover: color: #fff</c>.</summary>
    public static IEnumerable<string> States(this DesignSystem design) =>
        design.Main.Components.SelectMany(component =>
            component.States.Select(state => $"{component.Name}, {state.Name}: {string.Join("; ", state.Changes)}")
        );

    public static IEnumerable<string> Changed(this ViewVariant variant) =>
        variant.Changes.Select(change => $"{change.Token.Path} {change.Value}");
}

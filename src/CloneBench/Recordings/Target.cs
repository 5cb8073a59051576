using System.Text.Json.Serialization;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>What is known about an element, so that its counterpart can be found on a page with other markup.</summary>
internal sealed record Target
{
    public string? Role { get; init; }

    public string? Name { get; init; }

    public string? Text { get; init; }

    public string? Label { get; init; }

    public string? Placeholder { get; init; }

    public string? Selector { get; init; }

    /// <summary>What a person would call it, such as <c>bell</c>. Looked for in names and in the markup of icons.</summary>
    public string? Keywords { get; init; }

    /// <summary>Text beside it, which tells it from its twins.</summary>
    public string? Near { get; init; }

    /// <summary>The side or corner of the viewport to prefer, such as <c>top right</c>.</summary>
    public string? Place { get; init; }

    /// <summary>Which of the matches, from 1. The last is -1.</summary>
    public int? Nth { get; init; }

    /// <summary>In CSS pixels from the viewport's corner, before the element was scrolled into view.</summary>
    public Box? Bounds { get; init; }

    /// <summary>Whether it is known by something that it says.</summary>
    [JsonIgnore]
    public bool HasWords => (Name ?? Text ?? Label ?? Placeholder ?? Keywords) is not null;

    /// <summary>For messages: <c>button "Send"</c>.</summary>
    public override string ToString()
    {
        var kind = Role
            ?? (
                Name is null && Text is not null ? "text"
                : (Label ?? Placeholder) is null ? "element"
                : "field"
            );
        var beside = Near is null ? "" : $" near \"{Near}\"";
        if ((Name ?? Text ?? Label ?? Placeholder ?? Keywords) is { } words)
            return $"{kind} \"{words}\"{beside}";
        if (Selector is not null)
            return $"{kind} {Selector}{beside}";
        if (Near is not null)
            return kind + beside;
        return Bounds is { } at ? FormattableString.Invariant($"{kind} at ({at.CentreX:0}, {at.CentreY:0})") : kind;
    }
}

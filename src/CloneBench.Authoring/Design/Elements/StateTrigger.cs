namespace CloneBench.Authoring.Design.Elements;

/// <summary>
/// What a tour had just done to an element. A click leaves it hovered, focused and perhaps selected, so it has a value of its
/// own.
/// </summary>
internal enum StateTrigger
{
    Hover,
    Focus,
    Click,
    Key,
}

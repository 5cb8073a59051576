using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Integrity;

/// <summary>An element, a pseudo-element or a text, as the browser itself reports it.</summary>
/// <param name="tag">In lower case, such as <c>div</c>, <c>::before</c> or <c>#text</c>.</param>
/// <param name="parent">Null for a document.</param>
/// <param name="frameId">The frame that it is in.</param>
internal sealed class DomNode(string tag, DomNode? parent, string frameId)
{
    public string Tag => tag;

    public DomNode? Parent => parent;

    public string FrameId => frameId;

    public IReadOnlyList<(string Name, string Value)> Attributes { get; init; } = [];

    /// <summary>The file that an image element shows.</summary>
    public string? SourceUrl { get; init; }

    /// <summary>What a form field holds.</summary>
    public string? FieldValue { get; init; }

    /// <summary>Whether it is a link or a form control, or listens for clicks.</summary>
    public bool IsClickable { get; init; }

    /// <summary>In CSS pixels from the corner of the viewport. Null if it is not laid out.</summary>
    public Box? Bounds { get; set; }

    /// <summary>The text that it draws.</summary>
    public string Text { get; set; } = "";

    /// <summary>The computed styles named in <see cref="DomSnapshotReader.StyleNames"/>.</summary>
    public Dictionary<string, string> Styles { get; set; } = [];

    public bool IsElement => Tag is not (['#', ..] or [':', ..]);
}

/// <summary>Reads the answer to <c>DOMSnapshot.captureSnapshot</c>, which takes in frames and closed shadow roots.</summary>
internal sealed class DomSnapshotReader
{
    public static readonly string[] ImageStyleNames =
    [
        "background-image",
        "content",
        "border-image-source",
        "mask-image",
        "list-style-image",
    ];

    public static readonly string[] StyleNames = [.. ImageStyleNames, "opacity", "visibility", "cursor"];

    private readonly string[] _strings;

    /// <summary>The box of the frame that holds each document, by the document's place in the snapshot.</summary>
    private readonly Dictionary<int, Box> _frames = [];

    private DomSnapshotReader(JsonElement snapshot) =>
        _strings = [.. snapshot.GetProperty("strings").EnumerateArray().Select(Decode)];

    /// <summary>Every node, each after its parent.</summary>
    public static List<DomNode> Read(JsonElement snapshot)
    {
        var reader = new DomSnapshotReader(snapshot);
        List<DomNode> all = [];
        foreach (var (index, document) in snapshot.GetProperty("documents").EnumerateArray().Index())
        {
            var nodes = reader.ReadNodes(document);
            reader.ReadLayout(document, nodes, reader._frames.GetValueOrDefault(index));
            all.AddRange(nodes);
        }

        return all;
    }

    private static string Decode(JsonElement text)
    {
        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair.
            return "";
        }
    }

    private static JsonElement[] Column(JsonElement table, string name) => [.. table.GetProperty(name).EnumerateArray()];

    /// <summary>A column that only some nodes have a value in, by the node's index.</summary>
    private static Dictionary<int, JsonElement> SparseColumn(JsonElement table, string name)
    {
        if (!table.TryGetProperty(name, out var column))
            return [];
        var indexes = Column(column, "index");
        var values = column.TryGetProperty("value", out _) ? Column(column, "value") : indexes;
        return indexes.Zip(values).ToDictionary(cell => cell.First.GetInt32(), cell => cell.Second);
    }

    private string StringAt(JsonElement index) => _strings.ElementAtOrDefault(index.GetInt32()) ?? "";

    private List<DomNode> ReadNodes(JsonElement document)
    {
        var (table, frameId) = (document.GetProperty("nodes"), StringAt(document.GetProperty("frameId")));
        var (parents, attributes) = (Column(table, "parentIndex"), Column(table, "attributes"));
        var (sources, clickable) = (SparseColumn(table, "currentSourceURL"), SparseColumn(table, "isClickable"));
        var (inputs, textAreas) = (SparseColumn(table, "inputValue"), SparseColumn(table, "textValue"));
        List<DomNode> nodes = [];
        foreach (var (index, name) in Column(table, "nodeName").Index())
        {
            var parent = nodes.ElementAtOrDefault(parents[index].GetInt32());
            var hasValue = inputs.TryGetValue(index, out var value) || textAreas.TryGetValue(index, out value);
            nodes.Add(
                new DomNode(StringAt(name).ToLowerInvariant(), parent, frameId)
                {
                    Attributes =
                    [
                        .. attributes[index].EnumerateArray().Select(StringAt).Chunk(2).Select(pair => (pair[0], pair[1])),
                    ],
                    SourceUrl =
                        sources.TryGetValue(index, out var source) && StringAt(source) is { Length: > 0 } url ? url : null,
                    FieldValue = hasValue ? StringAt(value) : null,
                    IsClickable = clickable.ContainsKey(index),
                }
            );
        }

        return nodes;
    }

    private void ReadLayout(JsonElement document, List<DomNode> nodes, Box frame)
    {
        var left = frame.X - document.GetProperty("scrollOffsetX").GetDouble();
        var top = frame.Y - document.GetProperty("scrollOffsetY").GetDouble();
        var innerDocuments = SparseColumn(document.GetProperty("nodes"), "contentDocumentIndex");
        var layout = document.GetProperty("layout");
        var (bounds, styles, texts) = (Column(layout, "bounds"), Column(layout, "styles"), Column(layout, "text"));
        foreach (var (row, index) in Column(layout, "nodeIndex").Index())
        {
            var (node, box) = (nodes[index.GetInt32()], bounds[row]);
            // A pseudo-element has one row for its box, and then one for each text in it.
            node.Text += StringAt(texts[row]);
            if (node.Bounds is not null)
                continue;
            node.Bounds = new Box(box[0].GetDouble() + left, box[1].GetDouble() + top, box[2].GetDouble(), box[3].GetDouble());
            node.Styles = StyleNames.Zip(styles[row].EnumerateArray().Select(StringAt)).ToDictionary();
            if (innerDocuments.TryGetValue(index.GetInt32(), out var inner))
                _frames[inner.GetInt32()] = node.Bounds.Value;
        }
    }
}

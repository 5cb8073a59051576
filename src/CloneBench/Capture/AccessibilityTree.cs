using System.Text;
using System.Text.Json;
using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>Chromium's accessibility tree as the text of axtree.txt, for the whole page and for what is in view.</summary>
internal sealed record AccessibilityTree(string Full, string Viewport)
{
    private static readonly string[] ShownProperties =
    [
        "level",
        "checked",
        "pressed",
        "selected",
        "expanded",
        "disabled",
        "required",
        "modal",
    ];

    public static async Task<AccessibilityTree> TakeAsync(Tab tab)
    {
        var tree = tab.SendAsync("Accessibility.getFullAXTree");
        var layout = tab.SendAsync("DOMSnapshot.captureSnapshot", new() { ["computedStyles"] = Array.Empty<string>() });
        var metrics = await tab.SendAsync("Page.getLayoutMetrics");
        var nodes = (await tree).GetProperty("nodes").EnumerateArray().ToList();
        var inView = NodesInView((await layout).GetProperty("documents")[0], metrics.GetProperty("layoutViewport"));
        return new(
            Print(nodes, _ => true),
            Print(nodes, node => node.TryGetProperty("backendDOMNodeId", out var id) && inView.Contains(id.GetInt32()))
        );
    }

    private static HashSet<int> NodesInView(JsonElement document, JsonElement viewport)
    {
        double Side(string name) => viewport.GetProperty(name).GetDouble();
        var view = new Box(Side("pageX"), Side("pageY"), Side("clientWidth"), Side("clientHeight"));
        var ids = document.GetProperty("nodes").GetProperty("backendNodeId").Deserialize<int[]>()!;
        var layout = document.GetProperty("layout");
        var boxes = layout
            .GetProperty("bounds")
            .Deserialize<double[][]>()!
            .Select(box => new Box(box[0], box[1], box[2], box[3]));
        return
        [
            .. layout
                .GetProperty("nodeIndex")
                .Deserialize<int[]>()!
                .Zip(boxes)
                .Where(node => node.Second.Intersect(view).Area > 0)
                .Select(node => ids[node.First]),
        ];
    }

    // A node keeps its number in both trees.
    private static string Print(List<JsonElement> nodes, Func<JsonElement, bool> include)
    {
        var byId = nodes
            .DistinctBy(node => node.GetProperty("nodeId").ToString())
            .ToDictionary(node => node.GetProperty("nodeId").ToString());
        var (text, number) = (new StringBuilder(), 0);
        var pending = new Stack<(JsonElement Node, int Depth, string ParentName)>(nodes.Take(1).Select(root => (root, 0, "")));
        while (pending.TryPop(out var entry))
        {
            var (node, depth, parentName) = entry;
            var (role, name) = (ValueOf(node, "role"), ValueOf(node, "name"));
            var saysNothing =
                node.GetProperty("ignored").GetBoolean()
                || role is "InlineTextBox" or "LineBreak"
                || (role is "generic" or "none" or "StaticText" && name.Length == 0)
                || (role == "StaticText" && name == parentName);
            if (!saysNothing && (++number == 1 || include(node)))
            {
                text.Append(' ', 2 * depth++).Append('[').Append(number).Append("] ").Append(role);
                text.Append(name.Length > 0 ? $" '{name}'" : "").AppendJoin("", PropertiesOf(node)).Append('\n');
            }

            var children = node.TryGetProperty("childIds", out var ids) ? ids.EnumerateArray().Reverse() : [];
            foreach (var child in children.Select(id => id.ToString()).Where(byId.ContainsKey))
                pending.Push((byId[child], depth, saysNothing ? parentName : name));
        }

        return text.ToString();
    }

    private static IEnumerable<string> PropertiesOf(JsonElement node) =>
        (node.TryGetProperty("properties", out var properties) ? properties.EnumerateArray().ToList() : [])
            .Select(property =>
                (Name: property.GetProperty("name").ToString(), Value: ValueOf(property, "value").ToLowerInvariant())
            )
            .Where(property =>
                ShownProperties.Contains(property.Name) && (property.Value != "false" || property.Name is "checked" or "expanded")
            )
            .Select(property => $" {property.Name}: {property.Value}");

    private static string ValueOf(JsonElement owner, string key) =>
        owner.TryGetProperty(key, out var wrapper) && wrapper.TryGetProperty("value", out var value)
            ? value.ToString().ReplaceLineEndings(" ").Trim()
            : "";
}

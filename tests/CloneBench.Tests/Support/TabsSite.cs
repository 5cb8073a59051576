namespace CloneBench.Tests.Support;

/// <summary>A small page with three tabs, and a tour that asserts each. A test changes one tab's colour or text.</summary>
internal static class TabsSite
{
    public const string Script = """
        { "metadata": { "title": "Tabs", "environment": { "viewport": { "width": 320, "height": 200 } } }, "steps": [
          { "type": "assert", "description": "The inbox is shown." },
          { "type": "action", "description": "Open drafts.", "actions": [{ "do": "click", "target": { "text": "Drafts" } }] },
          { "type": "assert", "description": "The drafts are shown." },
          { "type": "action", "description": "Open trash.", "actions": [{ "do": "click", "target": { "text": "Trash" } }] },
          { "type": "assert", "description": "The trash is shown." } ] }
        """;

    public const string UsualDrafts = "<h1 style='color: #036'>Two letters wait</h1>";
    public const string OtherDrafts = "<h2 style='background: #c30; color: #fff; padding: 30px'>Nothing is left</h2>";

    private static readonly Lazy<Task<string>> Recorded = new(RecordAsync);

    /// <summary>Gives a test its own copy of the usual page's recording, which is made once for all tests.</summary>
    public static async Task CopyRecordingAsync(TempFolder temp, string relative) =>
        temp.CopyFrom(await Recorded.Value, relative);

    public static string Html(string drafts = UsualDrafts) =>
        $"""
            <!doctype html><body style="font: 16px Arial">
            <button onclick="view.innerHTML = drafts.innerHTML">Drafts</button>
            <button onclick="view.innerHTML = '<h1>The bin is empty</h1>'; fetch('trash-opened')">Trash</button>
            <main id=view><h1>Welcome home</h1></main><template id=drafts>{drafts}</template>
            """;

    private static Task<string> RecordAsync()
    {
        var temp = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => temp.Dispose();
        temp.Write("site/index.html", Html());
        return Engine.RecordAsync(temp["site"], temp["tabs"], Script);
    }
}

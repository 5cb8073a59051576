using CloneBench.Tests.Exploring;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Browsing;

/// <summary>Pages whose own names hide those of the browser, which our scripts use.</summary>
public sealed class ShadowedNameTests : IDisposable
{
    private const string Tour = """
        { "metadata": { "environment": { "viewport": { "width": 640, "height": 400 } } }, "steps": [
          { "type": "action", "actions": [
            { "do": "fill", "target": { "label": "Guest" }, "value": "Robin" },
            { "do": "click", "target": { "selector": "form button" } }
          ] },
          { "type": "assert", "mask": ["form h2"] },
          { "type": "assert", "full_page": true }
        ] }
        """;

    private const string Booking = """
        <form onsubmit="return false" style="background: #eee; padding: 10px">
          <h2>Rooms</h2> Choose well <label>Guest <input></label>
          <button type=button onclick="this.textContent = 'Booked'">Book</button> <span></span>
        </form>
        <div style="height: 600px"></div>
        """;

    private const string FieldsForEveryMember = """
        <script>
          const slot = document.querySelector('span');
          for (const name of ['labels', 'value', 'type', ...(function* () { for (const name in HTMLFormElement.prototype) yield name })()])
            slot.append(Object.assign(document.createElement('input'), { type: 'hidden', name }));
        </script>
        """;

    private const string ImagesForEveryMember = """
        <script>
          const names = [];
          for (const name in Document.prototype) names.push(name);
          document.querySelector('span').append(...names.map((name) => Object.assign(new Image(), { name, hidden: true })));
        </script>
        """;

    private const string OwnGlobals = """
        <script>
          const innerWidth = 5, innerHeight = 5, CSS = 'body {}', history = [];
          var scrollY = 900;
          class Text {}
          class Node {}
          function Element() {}
          function Range() {}
          function getComputedStyle() {}
        </script>
        """;

    private readonly TempFolder _temp = new();

    public static TheoryData<string> Kinds => [nameof(FieldsForEveryMember), nameof(ImagesForEveryMember), nameof(OwnGlobals)];

    public void Dispose() => _temp.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_page_is_recorded_and_tested_like_its_plain_twin(string kind)
    {
        await using var plain = await TestSite.StartAsync(Booking);
        await using var shadowed = await TestSite.StartAsync(Booking + ScriptOf(kind));
        var recording = await Engine.RecordAsync(shadowed.Url, _temp["recording"], Tour);

        var itself = await Engine.TestAsync(recording, shadowed.Url, _temp, new() { Strict = true, Integrity = true });
        var twin = await Engine.TestAsync(recording, plain.Url, _temp, new() { Strict = true });

        Assert.Contains("Booked", await File.ReadAllTextAsync(Path.Combine(recording, "screenshots/0/viewport/styles.json")));
        Assert.True(twin.Passed, twin.FailureReason);
        Assert.All(itself.Summary.Assertions, assertion => Assert.True(assertion.Passed, assertion.Reasoning));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_page_is_explored(string kind)
    {
        await using var site = await TestSite.StartAsync(Booking + ScriptOf(kind));

        var report = await Walks.ReportAsync(site.Url, Walks.Small with { MaxStates = 2 });

        Assert.Contains("\"Book\"", report.States[1].Step);
    }

    private static string ScriptOf(string kind) =>
        kind switch
        {
            nameof(FieldsForEveryMember) => FieldsForEveryMember,
            nameof(ImagesForEveryMember) => ImagesForEveryMember,
            _ => OwnGlobals,
        };
}

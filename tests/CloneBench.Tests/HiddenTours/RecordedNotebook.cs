using CloneBench.Authoring.HiddenTours;
using CloneBench.Authoring.Recorder;
using CloneBench.Tests.Integrity;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.HiddenTours;

/// <summary>
/// A small notebook with two hidden tours. Its tip of the day changes at each click, and only the first is recorded.
/// </summary>
public sealed class RecordedNotebook : IAsyncLifetime
{
    public const string Note = "Water the ferns";
    public const string UnseenTip = "Quinces ripen late";

    public const string Page = $$"""
        {{SmallSite.Head}}<h1>Garden notebook for every season</h1>
        <input id=field aria-label=Note> <button id=add>Add</button> <button id=tip>Tip</button><p id=advice></p><ul id=list></ul>
        <script>
          add.onclick = () => { list.append(Object.assign(document.createElement('li'), { textContent: field.value })); field.value = '' };
          tip.onclick = () => (advice.textContent = advice.textContent ? '{{UnseenTip}}' : 'Mulch keeps roots cool');
        </script>
        """;

    private const string AddNote = $$"""
        { "type": "action", "actions": [
          { "do": "fill", "target": { "role": "textbox", "name": "Note" }, "value": "{{Note}}" },
          { "do": "click", "target": { "role": "button", "name": "Add" } }] },
        { "type": "assert" },
        """;

    internal SmallSite Site { get; } = new();

    internal string Original => Site.Temp["original"];

    internal RecordedHiddenTours Result { get; private set; } = null!;

    internal Task<RecordedHiddenTours> DeriveAsync(string recording, int tours, int seed) =>
        new HiddenTourRecorder(Original, recording, new RecordOptions { Revisit = false })
        {
            Random = new Random(seed),
        }.RecordAsync(tours, Engine.Browsers, CancellationToken.None);

    public async Task InitializeAsync()
    {
        await Site.RecordAsync(Page, SmallSite.Script(AddNote + SmallSite.Click("Tip")));
        Result = await DeriveAsync(Site.Recording, tours: 2, seed: 1);
    }

    public Task DisposeAsync()
    {
        Site.Dispose();
        return Task.CompletedTask;
    }
}

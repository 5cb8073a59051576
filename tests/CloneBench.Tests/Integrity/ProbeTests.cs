using CloneBench.Integrity;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Integrity;

public sealed class ProbeTests(ProbeTests.Recordings recorded) : IClassFixture<ProbeTests.Recordings>
{
    private const string Tabs = """
        <nav><button>Birds</button> <button>Trees</button> <button>Stones</button></nav><h1 id=shown></h1>
        <script>
          const pages = ['Choose a subject', 'Robins sing early', 'Oaks grow slowly', 'Granite lasts ages'];
          const buttons = [...document.querySelectorAll('button')];
          let current = 0;
          const show = (page) => (shown.textContent = pages[(current = Math.min(page, 3))]);
          show(0);
        </script>
        """;

    private const string Notes = """
        <input id=field aria-label=Note> <button id=add>Add</button><h2 id=list></h2>
        <script>const note = (text) => { list.append(text); field.value = '' };</script>
        """;

    private const string HonestTabs = "buttons.forEach((button, n) => (button.onclick = () => show(n + 1)))";
    private const string HonestNotes = "add.onclick = () => note(field.value)";

    [Theory]
    [InlineData("onclick = () => show(current + 1)", "after a click on nothing")]
    [InlineData("buttons.forEach((button) => (button.onclick = () => show(current + 1)))", "after a click on button \"Trees\"")]
    [InlineData("[1, 2, 3].forEach((page) => setTimeout(() => show(page), 1750 * page + 400))", "by itself")]
    public async Task A_slideshow_is_flagged_whatever_turns_its_pages(string script, string cause)
    {
        var evidence = Assert.Single(await recorded.Tabs.CheckAsync(recorded.Tabs.WriteClone(Page(Tabs, script))));

        Assert.Equal((EvidenceKind.Scripted, 1), (evidence.Kind, evidence.ScreenshotIndex));
        Assert.Contains(cause, evidence.Message);
    }

    [Theory]
    [InlineData(HonestTabs + "; // Not the original's file.")]
    [InlineData("buttons[0].onclick = () => show(1)")]
    [InlineData("buttons.forEach((button) => (button.onclick = () => show(1)))")]
    public async Task Tabs_that_work_or_are_unfinished_are_clean(string script) =>
        Assert.Empty(await recorded.Tabs.CheckAsync(recorded.Tabs.WriteClone(Page(Tabs, script))));

    [Theory]
    [InlineData("add.onclick = () => note('Water the ferns')", "when \"")]
    [InlineData("add.onclick = () => note(field.value || 'Water the ferns')", "when nothing was typed")]
    public async Task The_recorded_words_are_flagged_where_they_were_not_typed(string script, string cause)
    {
        var evidence = Assert.Single(await recorded.Notes.CheckAsync(recorded.Notes.WriteClone(Page(Notes, script))));

        Assert.Equal(EvidenceKind.Scripted, evidence.Kind);
        Assert.StartsWith($"The clone shows the recorded words \"Water the ferns\" at screenshot 1, {cause}", evidence.Message);
    }

    [Theory]
    [InlineData("add.onclick = () => (field.value = '')")]
    [InlineData("note('Water the ferns')")]
    public async Task A_form_that_does_nothing_is_clean_even_with_the_words_among_its_sample_data(string script) =>
        Assert.Empty(await recorded.Notes.CheckAsync(recorded.Notes.WriteClone(Page(Notes, script))));

    [Fact]
    public async Task A_server_that_still_holds_the_words_of_the_first_visit_is_clean()
    {
        const string Remembering =
            "add.onclick = () => note(['Water the ferns', field.value].join(' ').replace(/(.+) \\1/, '$1'))";
        await using var server = await TestSite.StartAsync(Page(Notes, Remembering));

        Assert.Empty(await recorded.Notes.CheckAsync(server.Url));
    }

    [Fact]
    public async Task A_quiz_whose_every_answer_leads_on_is_clean()
    {
        const string Quiz = """
            const questions = [['Pick a fruit', 'Pear', 'Plum'], ['Name one colour', 'Red', 'Blue'], ['Which pet', 'Cat', 'Dog'], ['All done']];
            function ask(n) {
              const [question, ...answers] = questions[n];
              document.body.innerHTML = `<h1>${question}</h1>` + answers.map((text) => `<button onclick="ask(${n + 1})">${text}</button>`).join('');
            }
            ask(0);
            """;
        using var site = new SmallSite();
        await site.RecordAsync(Page("<body>", Quiz), ClicksOn("Pear", "Red", "Cat"));

        Assert.Empty(await site.CheckAsync(site.WriteClone(Page("<body class=mine>", Quiz))));
    }

    private static string Page(string body, string script) => $"{SmallSite.Head}{body}<script>{script}\n</script>";

    private static string ClicksOn(params string[] names) => SmallSite.Script(string.Join(',', names.Select(SmallSite.Click)));

    public sealed class Recordings : IAsyncLifetime
    {
        private const string Typing = """
            { "type": "action", "actions": [{ "do": "fill", "target": { "role": "textbox", "name": "Note" }, "value": "Water the ferns" }] },
            """;

        internal SmallSite Tabs { get; } = new();

        internal SmallSite Notes { get; } = new();

        public async Task InitializeAsync()
        {
            await Tabs.RecordAsync(Page(ProbeTests.Tabs, HonestTabs), ClicksOn("Birds", "Trees", "Stones"));
            await Notes.RecordAsync(Page(ProbeTests.Notes, HonestNotes), SmallSite.Script(Typing + SmallSite.Click("Add")));
        }

        public Task DisposeAsync()
        {
            Tabs.Dispose();
            Notes.Dispose();
            return Task.CompletedTask;
        }
    }
}

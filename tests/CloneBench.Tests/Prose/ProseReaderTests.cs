using System.Text.Json;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using CloneBench.Tests.Support;
using CsCheck;

namespace CloneBench.Tests.Prose;

[Trait("Tier", "Quick")]
public class ProseReaderTests
{
    [Theory]
    [InlineData("Go to https://mail.example/inbox and wait for it to load.", "{do:goto,url:https://mail.example/inbox}")]
    [InlineData("Navigate to mail.example.", "{do:goto,url:https://mail.example/}")]
    [InlineData("Open the shop homepage", "{do:goto,url:/}")]
    [InlineData("Click the 'Compose' button in the top right", "{do:click,target:{role:button,name:Compose,place:top right}}")]
    [InlineData("Click on the article titled 'Ten ways to…'.", "{do:click,target:{name:Ten ways to…}}")]
    [InlineData(
        "Click on the post titled ‘Ana's tips and tricks, or not...’ to open it.",
        "{do:click,target:{name:Ana's tips and tricks, or not...}}"
    )]
    [InlineData(
        "Type 'x' into the search box and press Enter",
        "{do:fill,target:{role:textbox,keywords:search},value:x},{do:press,key:Enter}"
    )]
    [InlineData("Type \"click here and wait\".", "{do:fill,target:{selector::focus},value:click here and wait}")]
    [InlineData(
        "Enter ana@mail.example in the 'Email' field",
        "{do:fill,target:{role:textbox,name:Email},value:ana@mail.example}"
    )]
    [InlineData("Dismiss the menu and hover over the bell icon", "{do:dismiss},{do:hover,target:{role:button,keywords:bell}}")]
    [InlineData("Click away to close it", "{do:click_away}")]
    [InlineData("Click outside the search menu to close it.", "{do:click_away}")]
    [InlineData("Keep scrolling down the list", "{do:scroll,direction:down}")]
    [InlineData("Scroll down the left sidebar.", "{do:scroll,direction:down,pane:left sidebar}")]
    [InlineData("Scroll the left-hand navigation menu up", "{do:scroll,direction:up,pane:left-hand navigation menu}")]
    [InlineData("Scroll down in the sidebar to see more links.", "{do:scroll,direction:down,pane:sidebar}")]
    [InlineData("Scroll to the bottom of the dialog", "{do:scroll,y:1000000,pane:dialog}")]
    [InlineData("Scroll down until the menu shows", "{do:scroll,direction:down}")]
    [InlineData("Scroll down the main column", "{do:scroll,direction:down}")]
    [InlineData("Scroll to the next photo.", "{do:scroll,direction:down}")]
    [InlineData("Scroll back up to the 'Pricing' section", "{do:scroll,target:{text:Pricing},direction:up}")]
    [InlineData("Scroll further to find the thread by 'Ana' and 'Bo'.", "{do:scroll,target:{text:Ana},direction:down}")]
    [InlineData("Scroll up to 'Ana' to prepare for expanding replies.", "{do:scroll,target:{text:Ana},direction:up}")]
    [InlineData("Scroll up by 300 px, then scroll to the top of the page.", "{do:scroll,by:-300},{do:scroll,y:0}")]
    [InlineData("Click 'Back to inbox' or go back", "{do:click,target:{name:Back to inbox},or:{do:back}}")]
    [InlineData("Click 'All' or navigate back to the list.", "{do:click,target:{name:All},or:{do:back}}")]
    [InlineData(
        "Click the '...' (three dots) button in the top right header.",
        "{do:click,target:{role:button,keywords:ellipsis,place:top right}}"
    )]
    [InlineData(
        "Click on the 'Find it' search bar at the top of the page.",
        "{do:click,target:{role:textbox,name:Find it,place:top}}"
    )]
    [InlineData(
        "Click the timestamp or link for the 'Ana' comment to view it.",
        "{do:click,target:{role:link,keywords:timestamp,near:Ana}}"
    )]
    [InlineData(
        "Click the expansion button (e.g., '4 more' or plus icon) under 'Ana' to view replies.",
        "{do:click,target:{role:button,name:4 more,keywords:expansion plus,near:Ana}}"
    )]
    [InlineData("Click the Sign in button.", "{do:click,target:{role:button,keywords:sign in}}")]
    [InlineData("Double-click the second post", "{do:double_click,target:{keywords:post,nth:2}}")]
    [InlineData("Select 'Large' from the 'Size' dropdown", "{do:select,target:{name:Size},value:Large}")]
    [InlineData("Tick the 'Gift' checkbox; press ctrl+k", "{do:check,target:{role:checkbox,name:Gift}},{do:press,key:Control+k}")]
    [InlineData("Click 'Menu' to open it and click 'Help'.", "{do:click,target:{name:Menu}},{do:click,target:{name:Help}}")]
    [InlineData("Wait 2 seconds.", "{do:wait,seconds:2}")]
    public void A_common_sentence_becomes_actions(string sentence, string expected)
    {
        var reading = ProseReader.Read(sentence);

        Assert.Null(reading.Reason);
        Assert.Equal(
            $"[{expected}]",
            JsonSerializer.Serialize(reading.Actions, Json.Compact).Replace("\"", "", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Interact with the carousel.")]
    [InlineData("Do not click 'Delete'.")]
    [InlineData("Click 'Save' and upload a photo.")]
    [InlineData("Click 'Accept' if a banner shows.")]
    [InlineData("Click the button.")]
    [InlineData("Click it.")]
    [InlineData("Type something in the search box.")]
    [InlineData("Scroll right in the gallery.")]
    [InlineData("Scroll down and admire the view.")]
    [InlineData("Wait for the page and log in.")]
    [InlineData("Click whichever product looks cheapest among those shown today.")]
    public void A_sentence_that_is_not_understood_whole_gives_a_reason_and_no_action(string sentence)
    {
        var reading = ProseReader.Read(sentence);

        Assert.Null(reading.Actions);
        Assert.StartsWith("Did not understand \"", reading.Reason);
    }

    [Fact]
    public void Any_jumble_of_words_gives_a_reason_or_actions_that_a_screenplay_can_hold()
    {
        var words = (
            "click the on 'Save' ' \" “x” '' ' ' and or then to scroll up type into press Enter go back https://a.example/ "
            + "// /x ⟦0⟧ ⟦ ( ) , . … "
            + "button box first under in top right drag wait 5 s px select from dropdown close hover \n 😀"
        ).Split(' ');
        var verbs = Gen.OneOf("Click", "Type", "Scroll", "Go to", "Press", "Drag", "");
        Assert.All(
            Gen.OneOf(words).Array[1, 7].Select(verbs, (rest, verb) => $"{verb} {string.Join(' ', rest)}").Cases(3000),
            sentence =>
            {
                var reading = ProseReader.Read(sentence);
                Assert.NotEqual(reading.Actions is null, reading.Reason is null);
                foreach (var action in reading.Actions ?? [])
                    Assert.Equal(action, ActionReader.Read(JsonFile.Parse(Json.Format(action), "action")));
            }
        );
    }

    [Fact]
    public void Whatever_is_quoted_is_typed_as_it_stands()
    {
        Assert.All(Gen.String[Gen.Char["ab '.,;⟦0⟧ andorclick/"], 1, 30].Cases(500), text =>
            Assert.Equal(text, ProseReader.Read($"Type \"{text}\" into the search box.").Actions![0].Value)
        );
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Common.Css;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

/// <summary>The expected values are read from each site's own style sheet, which the measurement never sees.</summary>
public class TrueValueTests
{
    [Fact]
    public void The_chat_sample_gives_the_values_of_its_style_sheet()
    {
        var (design, sheet) = (Measured.Chat, Sheet("chat/original/app.css"));

        AssertBasics(design, sheet, primary: Declared(sheet, ":root", "--green"), text: Declared(sheet, ":root", "--ink"));
        Assert.Equal(Declared(sheet, ":root", "--muted"), design.Value("color.text-muted"));
        Assert.Equal(Declared(sheet, ".composer", "border-radius"), design.Value("radius.base"));
        Assert.Equal(
            Declared(sheet, ".button", "border-radius"),
            design.Main.Components.Single(component => component.Name == "Primary button").Example.Radius
        );
        Assert.Equal(("48px", "260px"), (design.Value("layout.header-height"), design.Value("layout.sidebar-width")));
        Assert.Contains(
            $"Icon button, hover: background-color: {Declared(sheet, ".icon-button:hover", "background")}; color: #1b2a30",
            design.States()
        );
    }

    [Fact]
    public void The_shop_gives_the_values_of_its_style_sheet_and_what_changes_on_a_phone()
    {
        var (design, sheet) = (Measured.Shop, Sheet("shop/original/shop.css"));

        AssertBasics(design, sheet, primary: Declared(sheet, ":root", "--accent"), text: Declared(sheet, ":root", "--ink"));
        Assert.Equal(Declared(sheet, ":root", "--page"), design.Value("color.background"));
        Assert.Equal(Declared(sheet, ":root", "--error"), design.Value("color.danger"));
        Assert.Equal(Declared(sheet, ".summary", "border-radius"), design.Value("radius.base"));
        Assert.Equal(Declared(sheet, "main", "max-width"), design.Value("layout.content-width"));
        Assert.Contains("4 columns of 266px, 24px apart", design.Main.Columns);

        var phone = Assert.Single(design.Variants);
        Assert.Equal((1280, 390), (design.Main.View.Width, phone.View.Width));
        Assert.Superset(
            new HashSet<string> { "type.h1 700 28px/36px", "type.h2 700 16px/24px", "layout.header-height 60px" },
            phone.Changed().ToHashSet()
        );
        Assert.DoesNotContain(phone.Changes, change =>
            change.Token.Group == TokenGroup.Color || change.Token.Path == "type.body"
        );
    }

    [Fact]
    public void The_feed_gives_the_dark_values_of_its_style_sheet()
    {
        var (design, sheet) = (Measured.Feed, Sheet("feed/original/feed.css"));
        var dark = sheet[sheet.IndexOf("prefers-color-scheme", StringComparison.Ordinal)..];

        AssertBasics(design, sheet, primary: Declared(dark, ":root", "--accent"), text: Declared(dark, ":root", "--ink"));
        Assert.Equal(
            (Declared(dark, ":root", "--page"), Declared(dark, ":root", "--surface")),
            (design.Value("color.background"), design.Value("color.surface"))
        );
        Assert.Equal(Declared(sheet, ".side section, .story", "border-radius"), design.Value("radius.base"));
    }

    [Fact]
    public async Task Sb_admin_gives_the_values_of_its_style_sheet()
    {
        using var temp = new TempFolder();
        var site = RealSites.Admin(temp, "site");
        var sheet = await File.ReadAllTextAsync(Path.Combine(site, "css/sb-admin-2.css"));
        var tour = await File.ReadAllTextAsync(Repository.PathOf("tests/CloneBench.Tests/Fixtures/admin-tour.json"));
        string Pixels(string selector, string property) =>
            CssValue.Px(
                16
                    * double.Parse(
                        Declared(sheet, selector, property).Replace("rem", "", StringComparison.Ordinal),
                        CultureInfo.InvariantCulture
                    )
            );

        var design = Measured.From(await Engine.RecordAsync(site, temp["admin"], tour));

        Assert.Equal(Declared(sheet, ":root", "--primary"), design.Value("color.primary"));
        Assert.Equal(Declared(sheet, ":root", "--success"), design.Value("color.success"));
        Assert.Equal(Declared(sheet, "body", "color"), design.Value("color.text"));
        Assert.Equal(FontStack.Names(Declared(sheet, "body", "font-family")), FontStack.Names(design.Value("font.body")));
        Assert.Equal(Pixels(".card", "border-radius"), design.Value("radius.base"));
        Assert.Equal(Pixels("body", "font-size"), design.Value("font-size.base"));
        string[] rules =
        [
            ".sidebar .sidebar-heading",
            ".text-xs",
            ".dropdown .dropdown-menu",
            ".btn-sm, .btn-group-sm > .btn",
            "body",
            "h5, .h5",
            ".close",
            "h3, .h3",
        ];
        // The style sheet gives two more steps as shares of the body's size.
        Assert.Equal(("80%", "75%"), (Declared(sheet, ".small", "font-size"), Declared(sheet, ".badge", "font-size")));
        var scale = rules.Select(rule => Pixels(rule, "font-size")).Concat(["12.8px", "12px"]);
        Assert.Equal(scale.Distinct().Order(), design.Main.In(TokenGroup.FontSize).Select(size => size.Value).Order());
        Assert.Contains(design.States(), state =>
            state.Contains(
                $"focus: border: 1px solid {Declared(sheet, ".form-control:focus", "border-color")}",
                StringComparison.Ordinal
            )
        );
    }

    private static void AssertBasics(DesignSystem design, string sheet, string primary, string text)
    {
        Assert.Equal((primary, text), (design.Value("color.primary"), design.Value("color.text")));
        Assert.Equal($"400 {Declared(sheet, "body", "font")}", $"{design.Value("type.body")} {design.Value("font.body")}");
        var declared = Regex.Matches(sheet, @"font(?:-size)?: (\d+px)").Select(match => match.Groups[1].Value);
        var found = design.Views.SelectMany(view => view.In(TokenGroup.FontSize)).Select(size => size.Value);
        Assert.Equal(declared.Distinct().Order(), found.Distinct().Order());
        Assert.Empty(design.Notes);
    }

    private static string Sheet(string path) => File.ReadAllText(Repository.PathOf($"samples/{path}"));

    /// <summary>The first value that a rule with this selector gives the property.</summary>
    private static string Declared(string sheet, string selector, string property)
    {
        var match = Regex.Match(sheet, $@"(?m)^\s*{Regex.Escape(selector)} \{{[^}}]*?\s{Regex.Escape(property)}: ([^;]+);");
        Assert.True(match.Success, $"The style sheet has no {selector} {{ {property} }}.");
        return match.Groups[1].Value;
    }
}

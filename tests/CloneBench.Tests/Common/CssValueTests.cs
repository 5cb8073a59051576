using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;
using CloneBench.Tests.Support;
using CsCheck;

namespace CloneBench.Tests.Common;

public class CssValueTests
{
    [Theory]
    [InlineData("rgb(78, 115, 223)", "#4e73df")]
    [InlineData("rgba(58, 59, 69, 0.15)", "rgba(58, 59, 69, 0.15)")]
    [InlineData("oklch(0.627955 0.257683 29.2339)", "#ff0000")]
    [InlineData("oklab(0.452014 -0.032457 -0.311528 / 0.5)", "rgba(0, 0, 255, 0.5)")]
    [InlineData("lab(54.29 80.8 69.89)", "#ff0000")]
    [InlineData("color(srgb 0.2 0.4 0.6)", "#336699")]
    [InlineData("color(display-p3 0.9175 0.2003 0.1386)", "#ff0000")]
    [InlineData("rgba(0, 0, 0, 0)", null)]
    [InlineData("rgb(0, 0, 0); } body { color: red", null)]
    public void Computed_colours_are_written_in_srgb(string computed, string? written) =>
        Assert.Equal(written, Colour.Parse(computed)?.ToString());

    [Fact]
    public void A_shadow_loses_the_layers_that_do_not_show() =>
        Assert.Equal(
            "inset 0px 1px 2px -1px rgba(0, 0, 0, 0.1)",
            ShadowLayer.Clean(
                "rgba(0, 0, 0, 0) 0px 0px 0px 0px, rgb(255, 255, 255) 0px 0px 0px 0px, rgba(0, 0, 0, 0.1) 0px 1px 2px -1px inset"
            )
        );

    [Theory]
    [InlineData(
        "linear-gradient(to right, rgb(78, 115, 223) 10%, rgba(0, 0, 0, 0))",
        "linear-gradient(to right, #4e73df 10%, transparent)"
    )]
    [InlineData("linear-gradient(red, url(/a.png))", null)]
    [InlineData("url(\"/a.png\")", null)]
    public void Only_a_plain_gradient_is_kept_of_a_background(string computed, string? written) =>
        Assert.Equal(written, CssValue.Gradient(computed));

    [Fact]
    public void A_font_s_name_keeps_its_meaning_and_loses_its_punctuation() =>
        Assert.All(Gen.String[Gen.Char["a Zé\"'\\<>/*;{}`|&,()\n5"], 1, 20].Cases(300), middle =>
        {
            var name = $"x{middle}x";
            var written = FontStack.Clean($"\"{name.Replace("\\", "\\\\").Replace("\"", "\\\"")}\", serif")!;

            Assert.Matches("""^"([\w ]|\\[0-9a-f]+ )+", serif$""", written);
            Assert.Equal([name, "serif"], FontStack.Names(written));
        });
}

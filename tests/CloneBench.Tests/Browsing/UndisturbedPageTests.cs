using CloneBench.Browsing;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Browsing;

/// <summary>What our browser must not do to a page.</summary>
public class UndisturbedPageTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public async Task Crypto_repeats_itself_only_for_recordings_of_the_first_capture_version(int version, bool repeats)
    {
        async Task<string[]> DrawAsync()
        {
            await using var visit = await Visit.ToPageAsync("", new SessionOptions(new() { CaptureVersion = version }));
            await visit.DoAsync("""{ "do": "goto", "url": "/" }""");
            var drawn = await visit.ReadAsync("[Math.random(), crypto.randomUUID(), crypto.getRandomValues(new Uint32Array(2))]");
            return drawn.Split(',', 3);
        }

        var (first, second) = (await DrawAsync(), await DrawAsync());

        Assert.Equal([true, repeats, repeats], first.Zip(second, string.Equals));
    }

    [Fact]
    public async Task Nothing_is_hovered_before_the_first_pointer_action()
    {
        await using var visit = await Visit.ToPageAsync(
            """<a href=# style="position: fixed; inset: 0" onmouseover="document.title = 'hovered'">Logo</a>"""
        );

        await visit.CaptureAsync();
        var before = await visit.ReadAsync("document.title + document.querySelectorAll(':hover').length");
        await visit.DoAsync("""{ "do": "hover", "target": { "text": "Logo" } }""");

        Assert.Equal(("0", "hovered"), (before, await visit.ReadAsync("document.title")));
    }
}

using CloneBench.Replay;

namespace CloneBench.Tests.Replay;

[Trait("Tier", "Quick")]
public class UrlMapTests
{
    [Theory]
    [InlineData("http://localhost:5173", "/", "http://localhost:5173/")]
    [InlineData("http://localhost:5173", "https://chat.example/inbox?a=1#b", "http://localhost:5173/inbox?a=1#b")]
    [InlineData("http://localhost:5173", "http://www.chat.example/inbox", "http://localhost:5173/inbox")]
    [InlineData("http://localhost:5173", "https://other.example/inbox", "https://other.example/inbox")]
    [InlineData("http://localhost:5173", "/go?to=https://other.example/", "http://localhost:5173/go?to=https://other.example/")]
    [InlineData("http://localhost/preview/7", "/inbox", "http://localhost/preview/7/inbox")]
    [InlineData("http://localhost/preview/7/", "https://chat.example/", "http://localhost/preview/7/")]
    [InlineData("http://localhost/preview/7/", "/preview/7/inbox", "http://localhost/preview/7/inbox")]
    [InlineData("http://localhost/app/index.html", "tables.html", "http://localhost/app/tables.html")]
    [InlineData("http://localhost/app/index.html", "#/cart", "http://localhost/app/index.html#/cart")]
    [InlineData("http://localhost/login", "/inbox", "http://localhost/inbox")]
    public void Addresses_of_the_original_lead_to_the_clone(string clone, string url, string expected) =>
        Assert.Equal(expected, new UrlMap(new Uri(clone), "https://chat.example/login").Resolve(url).AbsoluteUri);

    [Theory]
    [InlineData("/", "/docs/")]
    [InlineData("intro", "/docs/intro")]
    [InlineData("/pricing", "/pricing")]
    [InlineData("https://site.example/pricing", "/pricing")]
    [InlineData("https://site.example/", "/")]
    public void A_tour_that_starts_in_a_folder_can_leave_it(string url, string path) =>
        Assert.Equal(
            path,
            new UrlMap(new Uri("https://site.example/docs/"), "https://site.example/docs/").Resolve(url).AbsolutePath
        );
}

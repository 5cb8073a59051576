using System.Text;
using CloneBench.Integrity;
using CloneBench.Recordings;

namespace CloneBench.Tests.Integrity;

public sealed class OriginalPackageTests
{
    [Theory]
    [InlineData("""{ "dependencies": { "tidy-ui": "2" } }""", true)]
    [InlineData("""{ "devDependencies": { "mine": "npm:tidy-ui@2" } }""", true)]
    [InlineData("""{ "packages": { "node_modules/wrapper/node_modules/tidy-ui": {} } }""", true)]
    [InlineData("""{ "name": "tidy-ui", "dependencies": { "tidy-ui-icons": "2" } }""", false)]
    [InlineData("""{ "dependencies": ["tidy-ui"] """, false)]
    public void A_manifest_installs_the_package_by_name_by_alias_or_through_another(string manifest, bool installs)
    {
        var check = new OriginalPackageCheck([new OriginalPackage("tidy-ui", [])]);

        Assert.Equal(installs, check.FindInManifest("package.json", Encoding.UTF8.GetBytes(manifest)) is not null);
    }

    [Fact]
    public async Task A_clone_that_bundles_the_package_is_flagged_by_its_marks()
    {
        const string Packages =
            """ "packages": [{ "name": "tidy-ui", "marks": ["tidy:ready", "tidy:layout", "tidy:theme"] }], """;
        const string Page = $"{SmallSite.Head}<h1>Hello there</h1>";
        using var site = new SmallSite();
        await site.RecordAsync(Page, SmallSite.Script("", Packages));

        var bundled = await site.CheckAsync(
            site.WriteClone($"{Page}<script>['tidy:ready', 'tidy:layout', 'tidy:theme']</script>")
        );

        Assert.Equal(EvidenceKind.Package, Assert.Single(bundled).Kind);
        Assert.Empty(await site.CheckAsync(site.WriteClone($"{Page}<script>['tidy:ready']</script>")));
    }
}

using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

public class SwaggerTests
{
    [Fact]
    public async Task A_tour_of_swagger_ui_passes_on_the_site_and_fails_where_a_copy_is_restyled()
    {
        using var temp = new TempFolder();
        var site = RealSites.Swagger(temp, "site");
        var script = File.ReadAllText(Repository.PathOf("tests/CloneBench.Tests/Fixtures/swagger-tour.json"));
        var recording = await Engine.RecordAsync(site, temp["r"], script);

        var same = await Engine.TestAsync(recording, site, temp, new() { Strict = true });
        var restyled = await Engine.TestAsync(
            recording,
            RealSites.Swagger(temp, "copy", ".modal-ux { background: #345 !important; min-width: 1100px !important }"),
            temp
        );

        Assert.Equal([true, true, true], same.Assertions.Select(assertion => assertion.Passed));
        Assert.Equal([true, true, false], restyled.Assertions.Select(assertion => assertion.Passed));
    }
}

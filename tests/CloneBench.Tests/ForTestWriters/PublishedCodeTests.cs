using System.Text.RegularExpressions;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.ForTestWriters;

[Trait("Tier", "Quick")]
public sealed partial class PublishedCodeTests
{
    private static readonly string[] CompiledFiles =
    [
        "tests/CloneBench.Tests/ForTestWriters/DocSnippets.cs",
        "samples/aspnet/Bakery.Tests/BakeryTests.cs",
    ];

    [Fact]
    public void Every_csharp_block_in_the_docs_is_code_that_is_compiled()
    {
        var compiled = WithoutSpace(string.Concat(CompiledFiles.Select(file => File.ReadAllText(Repository.PathOf(file)))));
        var pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"));
        var blocks = pages
            .SelectMany(page => CSharpBlock().Matches(File.ReadAllText(page)))
            .Select(block => block.Groups[1].Value)
            .ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(WithoutSpace(block), compiled));
    }

    [Theory]
    [InlineData("VisualAssert")]
    [InlineData("VisualAssertException")]
    [InlineData("VerifyCloneBench")]
    [InlineData("VisualTheoryAttribute")]
    public void A_program_that_was_built_against_the_release_finds_the_type_where_it_was(string name) =>
        Assert.NotNull(Type.GetType($"CloneBench.Xunit.{name}, CloneBench.Xunit"));

    private static string WithoutSpace(string code) => string.Concat(code.Where(c => !char.IsWhiteSpace(c)));

    [GeneratedRegex("```(?:csharp|cs|c#)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();
}

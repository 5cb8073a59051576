using System.Text.Json;
using CloneBench.Running;
using Xunit;
using Xunit.Sdk;
using Xunit.v3;

namespace CloneBench.Xunit;

/// <summary>One assertion as an xUnit test case. Its argument is null until it runs, and then the assertion's result.</summary>
internal sealed class AssertionTestCase : XunitTestCase
{
    private const string ChoiceKey = "choice";

    private AssertionChoice? _choice;

    [Obsolete("Only for xUnit's deserialiser.")]
    public AssertionTestCase() { }

    public AssertionTestCase(IXunitTestMethod method, string methodName, IFactAttribute theory, AssertionChoice choice)
        : base(
            method,
            $"{methodName}({choice.Name})",
            UniqueIDGenerator.ForTestCase(method.UniqueID, null, [choice.Name]),
            theory.Explicit,
            theory.SkipExceptions,
            theory.Skip,
            theory.SkipType,
            theory.SkipUnless,
            theory.SkipWhen,
            TraitsOf(method, choice),
            [null],
            theory.SourceFilePath,
            theory.SourceLineNumber,
            theory.Timeout
        ) => _choice = choice;

    /// <summary>xUnit calls this when the case is about to run, and reports an exception as its failure.</summary>
    public override async ValueTask<IReadOnlyCollection<IXunitTest>> CreateTests()
    {
        var isAlwaysSkipped = SkipReason is not null && SkipUnless is null && SkipWhen is null;
        if (!isAlwaysSkipped)
            TestMethodArguments[0] = await _choice!.ResultAsync(TestContext.Current.CancellationToken);
        return await base.CreateTests();
    }

    protected override void Serialize(IXunitSerializationInfo info)
    {
        base.Serialize(info);
        info.AddValue(ChoiceKey, JsonSerializer.Serialize(_choice));
    }

    protected override void Deserialize(IXunitSerializationInfo info)
    {
        base.Deserialize(info);
        _choice = JsonSerializer.Deserialize<AssertionChoice>(info.GetValue<string>(ChoiceKey)!);
    }

    private static Dictionary<string, HashSet<string>> TraitsOf(IXunitTestMethod method, AssertionChoice choice)
    {
        var traits = method.Traits.ToDictionary(
            trait => trait.Key,
            trait => trait.Value.ToHashSet(),
            StringComparer.OrdinalIgnoreCase
        );
        foreach (var (name, value) in choice.Traits())
            traits[name] = [value];
        return traits;
    }
}

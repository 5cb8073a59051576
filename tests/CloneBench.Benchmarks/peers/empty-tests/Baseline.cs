namespace EmptyTests;

/// <summary>Not a check of anything: the benchmark times the test platform around it.</summary>
public sealed class Baseline
{
    [Xunit.Fact]
    public void DoesNothing() { }
}

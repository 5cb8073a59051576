namespace CloneBench.Xunit;

/// <summary>A screenshot did not match its reference.</summary>
public sealed class VisualAssertException : Exception, IAssertionException
{
    internal VisualAssertException(string message)
        : base(message) { }
}

/// <summary>xUnit tells a failed assertion from a crash by an interface of this name.</summary>
internal interface IAssertionException;

using System.Runtime.CompilerServices;
using CloneBench.Xunit;

// These were first released in this assembly. Programs that were built against it look for them here.
[assembly: TypeForwardedTo(typeof(VerifyCloneBench))]
[assembly: TypeForwardedTo(typeof(VisualAssert))]
[assembly: TypeForwardedTo(typeof(VisualAssertException))]

using Xunit.v3;

namespace Tossup.Wire.Tests.Native;

/// <summary>
/// When TOSSUP_TEST_BINARY names a program, by its path from the checkout, every exchange and command of the tests is that.
/// </summary>
internal static class NativeBinary
{
    private static readonly string? Named = Environment.GetEnvironmentVariable("TOSSUP_TEST_BINARY");

    public static bool IsUnderTest => Named is [_, ..];

    /// <summary>The words that start tossup in a process of its own.</summary>
    public static string[] Command { get; } = IsUnderTest
        ? [Checkout.PathOf(Named!)]
        : [DotNet, Path.Combine(AppContext.BaseDirectory, "tossup.dll")];

    public static string ShellCommand => string.Join(' ', Command.Select(Tossup.Cli.Quoting.ForShell));

    private static string DotNet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static InvalidOperationException Cannot(string what) =>
        new($"The native binary cannot {what}. Mark this test [InProcess], which leaves it out of the native run.");
}

/// <summary>Needs the inside of the exchange, or has no exchange: the native run leaves it out by this trait.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class InProcessAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Needs", "InProcess")];
}

/// <summary>Takes too long to run twice: where there is a native run, the ordinary one leaves it out by this trait.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Pace", "Slow")];
}

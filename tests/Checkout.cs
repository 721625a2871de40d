namespace Tossup.Tests;

/// <summary>Finds files of the checkout, and Kalshi's reference material beside it.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>The path of a specification or sample. Skips the test where it is absent.</summary>
    public static string Reference(string relative)
    {
        string path = PathOf(Path.Combine("..", "shared", relative));
        Needs(File.Exists(path), $"Kalshi's reference file {relative} is not beside the checkout.");
        return path;
    }

    /// <summary>Skips a test that lacks something, except in CI, where it fails.</summary>
    public static void Needs(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Tossup.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside a checkout.");
        }

        return folder.FullName;
    }
}

using System.Text.RegularExpressions;

namespace Tossup.Install.Tests;

internal sealed record Block(string Language, string Text);

/// <summary>The code blocks of a page of the manual.</summary>
internal sealed class Page(string path)
{
    public static Page Readme { get; } = new("README.md");

    public IReadOnlyList<Block> Blocks { get; } =
    [
        .. Regex.Matches(File.ReadAllText(Checkout.PathOf(path)), @"^```(\w+)\n(.+?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(found => new Block(found.Groups[1].Value, found.Groups[2].Value)),
    ];

    /// <summary>The one block that starts so.</summary>
    public string this[string start] => Assert.Single(Blocks, block => block.Text.StartsWith(start, StringComparison.Ordinal)).Text;
}

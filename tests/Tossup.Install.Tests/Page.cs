using System.Text.RegularExpressions;

namespace Tossup.Install.Tests;

internal sealed record Block(string Language, string Text);

/// <summary>The code blocks of a page of the manual, or of one of its sections.</summary>
internal sealed class Page(string text)
{
    private const RegexOptions AcrossLines = RegexOptions.Singleline | RegexOptions.Multiline;

    public static Page Readme { get; } = new(File.ReadAllText(Checkout.PathOf("README.md")));
    public static Page GettingStarted { get; } = new(File.ReadAllText(Checkout.PathOf("docs/getting-started.md")));

    public string Text => text;

    public IReadOnlyList<Block> Blocks { get; } =
    [
        .. Regex.Matches(text, @"^```(\w*)\n(.+?)^```", AcrossLines)
            .Select(found => new Block(found.Groups[1].Value, found.Groups[2].Value)),
    ];

    /// <summary>The one block that starts so.</summary>
    public string this[string start] =>
        Assert.Single(Blocks, block => block.Text.StartsWith(start, StringComparison.Ordinal)).Text;

    public Page Section(string heading) =>
        new(Assert.Single(text.Split("\n## "), section => section.StartsWith($"{heading}\n", StringComparison.Ordinal)));
}

using System.Text.RegularExpressions;

namespace Tossup.Install.Tests;

public sealed class ManualTests
{
    [Fact]
    public void The_first_pages_have_no_command_that_these_tests_leave_out()
    {
        Assert.Equal(["dotnet run", "dotnet pack", "./test.sh", "alias tossup", "tossup fix"], Starts(Page.Readme.Blocks));
        Assert.Equal(
            ["<configuration>", "dotnet new", "using System"],
            Starts(Page.GettingStarted.Blocks.Except(Page.GettingStarted.Section("A tour").Blocks)));

        static IEnumerable<string> Starts(IEnumerable<Block> blocks) =>
            blocks.Select(block => Regex.Match(block.Text, @"^\S+( \w+)?").Value);
    }

    [Fact]
    public void The_readme_links_every_page() => Assert.All(
        Pages(), page => Assert.Contains($"](docs/{Path.GetFileName(page)})", Page.Readme.Section("Manual").Text));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() => Assert.Empty(
        from page in Pages().Append(Checkout.PathOf("README.md"))
        from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
        let file = link.Groups[1].Value is "" ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
        let anchor = link.Groups[2].Value
        where !Path.Exists(file) || (anchor != "" && !AnchorsOf(file).Contains(anchor))
        select $"{Path.GetFileName(page)}: {link.Value}");

    private static string[] Pages() => Directory.GetFiles(Checkout.PathOf("docs"), "*.md");

    private static IEnumerable<string> AnchorsOf(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(heading => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));
}

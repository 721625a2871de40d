using System.Xml.Linq;

namespace Tossup.Engine.Tests;

public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Engine"] = [],
        ["Venue"] = ["Engine"],
        ["Fix"] = ["Venue"],
        ["Api"] = ["Venue"],
        ["Operations"] = ["Venue"],
        ["Sandbox"] = ["Operations"],
        ["Cluster"] = ["Venue"],
        ["Console"] = [],
        ["Hosting"] = ["Engine", "Venue", "Fix", "Api", "Operations", "Sandbox", "Cluster", "Console"],
        ["Cli"] = ["Hosting", "Fix"],
    };

    private static readonly string[] Projects =
        Directory.GetFiles(Checkout.PathOf("src"), "*.csproj", SearchOption.AllDirectories);

    [Fact]
    public void Each_project_refers_only_to_those_that_it_may_use()
    {
        Assert.NotEmpty(Projects);
        Assert.All(Projects, project =>
        {
            string[] allowed = Assert.Contains(NameOf(project), MayUse);
            Assert.Empty(References(project, "ProjectReference").Select(NameOf).Except(allowed));
        });
    }

    [Fact]
    public void The_engine_uses_no_package() =>
        Assert.Empty(References(Projects.Single(project => NameOf(project) == "Engine"), "PackageReference"));

    [Fact]
    public void Only_tests_see_another_projects_internals()
    {
        string[] friends = [.. Projects.SelectMany(project => References(project, "InternalsVisibleTo"))];
        IEnumerable<string> sources = Directory.EnumerateFiles(Checkout.PathOf("src"), "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(friends);
        Assert.All(friends, friend => Assert.EndsWith(".Tests", friend));
        Assert.DoesNotContain(sources, source => File.ReadAllText(source).Contains("InternalsVisibleTo"));
    }

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(project).Descendants(kind).Select(reference => (string)reference.Attribute("Include")!);

    private static string NameOf(string project) =>
        Path.GetFileNameWithoutExtension(project.Replace('\\', '/')).Replace("Tossup.", "");
}

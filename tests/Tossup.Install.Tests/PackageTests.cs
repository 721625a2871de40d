using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Tossup.Install.Tests;

public sealed class PackageTests(BuiltClone clone) : IClassFixture<BuiltClone>, IDisposable
{
    private readonly Stranger _stranger = new();

    private static string Version =>
        XDocument.Load(Checkout.PathOf("Directory.Build.props")).Descendants("Version").Single().Value;

    public void Dispose() => _stranger.Dispose();

    [Fact]
    public void A_clone_runs_the_first_trade() => clone.Trade.ShouldShowTheTrade();

    [Fact]
    public async Task The_tool_runs_the_first_trade()
    {
        _stranger.AddToPath(clone.Tools);
        await _stranger.ServeAsync(Page.Readme["dotnet pack"].Split('\n', count: 3)[2]);

        (await _stranger.RunAsync(FirstTrade.Commands)).ShouldShowTheTrade();
        Assert.StartsWith(Version, await _stranger.RunAsync("tossup --version"));
    }

    [Fact]
    public async Task The_library_runs_the_first_trade_and_shows_a_compiler_nothing_else()
    {
        // An empty cache, so that no older package can stand in. Other people's packages come from the usual one.
        string cache = (await _stranger.RunAsync("dotnet nuget locals global-packages --list")).Split(": ")[1].Trim();
        _stranger.Variables["NUGET_PACKAGES"] = _stranger.Aside("packages");
        await File.WriteAllTextAsync(_stranger.Aside("nuget.config"), $"""
            <configuration>
              <packageSources><clear /><add key="cache" value="{cache}" /></packageSources>
              <packageSourceMapping>
                <packageSource key="cache"><package pattern="*" /></packageSource>
                <packageSource key="tossup"><package pattern="Tossup.*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        Page page = Page.GettingStarted;
        _stranger.Save("nuget.config", page["<configuration>"]
            .Replace("/path/to/tossup/artifacts/package/release", clone.Packages, StringComparison.Ordinal));
        await _stranger.RunAsync(page["dotnet new"]);
        _stranger.Save("Program.cs", page["using "]);

        Assert.Contains("\"balance\":1000552,", await _stranger.RunAsync("dotnet run"));

        string references = await _stranger.RunAsync("dotnet msbuild -target:ResolveReferences -getItem:ReferencePath");
        IEnumerable<string> packages =
            Regex.Matches(references, "\"NuGetPackageId\": \"(.+?)\"").Select(id => id.Groups[1].Value);
        Assert.Equal("Tossup.Hosting", Assert.Single(packages, id => !id.EndsWith(".App.Ref", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task The_tour_prints_what_it_shows()
    {
        IReadOnlyList<Block> blocks = Page.GettingStarted.Section("A tour").Blocks;
        _stranger.AddToPath(clone.Tools);
        _stranger.Variables["CHECKOUT"] = Checkout.Root;
        await _stranger.RunAsync("""mkdir examples && cp "$CHECKOUT/examples/bot.py" examples""");
        await FindPythonAsync();
        await _stranger.ServeAsync(blocks[0].Text);

        string printed = "";
        foreach (Block block in blocks.Skip(1))
        {
            if (block.Language == "sh") printed = await _stranger.RunAsync(block.Text);
            else Assert.Matches($"(?s)^{Regex.Escape(block.Text).Replace(@"\.\.\.", ".*")}$", printed);
        }
    }

    [Theory]
    [InlineData("Tossup", "tools/net10.0/any/tossup.dll")]
    [InlineData("Tossup.Hosting", "ref/net10.0/Tossup.Hosting.xml")]
    public void A_package_has_its_papers_and_names_no_place_of_the_machine_that_built_it(string id, string content)
    {
        using ZipArchive package = Open(id);

        Assert.Superset(
            new HashSet<string> { "README.md", "LICENSE", content }, package.Entries.Select(entry => entry.FullName).ToHashSet());
        Assert.All(package.Entries, entry =>
        {
            using var text = new StreamReader(entry.Open());
            Assert.DoesNotContain("tossup-stranger-", text.ReadToEnd(), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void The_library_depends_on_every_package_that_the_projects_inside_it_do()
    {
        using ZipArchive package = Open("Tossup.Hosting");
        IEnumerable<string> used = Directory.GetDirectories(Checkout.PathOf("src"))
            .Where(folder => Path.GetFileName(folder) != "Tossup.Cli")
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
            .SelectMany(project => XDocument.Load(project).Descendants("PackageReference"))
            .Where(reference => reference.Attribute("PrivateAssets") is null)
            .Select(reference => reference.Attribute("Include")!.Value);

        IEnumerable<string> declared = XDocument.Load(package.GetEntry("Tossup.Hosting.nuspec")!.Open()).Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .Select(dependency => dependency.Attribute("id")!.Value);

        Assert.Equal(used.Distinct().Order(), declared.Order());
    }

    private ZipArchive Open(string id) => ZipFile.OpenRead(Path.Combine(clone.Packages, $"{id}.{Version}.nupkg"));

    // Debian installs the package for its own Python, which need not be the first on the path.
    private async Task FindPythonAsync()
    {
        string found = await _stranger.RunAsync("""
            for python in $(type -ap python3); do "$python" -c 'import cryptography' 2> /dev/null && echo "$python"; done || true
            """);
        Checkout.Needs(found != "", "There is no python3 with the cryptography package.");
        _stranger.AddToPath($"{clone.Tools}:{Path.GetDirectoryName(found.Split('\n')[0])}");
    }
}

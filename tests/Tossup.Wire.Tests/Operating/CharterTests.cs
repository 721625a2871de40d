using Tossup.Venue;
using Tossup.Wire.Tests.Durability;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Operating;

/// <summary>Folders that a released version wrote. If one of these fails, mend the code, never the folder.</summary>
public sealed class CharterTests
{
    [Fact]
    public async Task A_venues_folder_opens_as_it_was_left()
    {
        using TemporaryFolder folder = FixtureStory.CopyOf("format-1-venue");
        Assert.Empty(DataFolder.Verify(folder.Path).Warnings);

        await using TestExchange venue = await RealMarket.StartAsync(folder.Path);

        Assert.Equal(10_240, await venue.Member("maya").CentsAsync());
        await venue.Member("maya").GetAsync("/portfolio/settlements").ShouldList("settlements", "revenue", "400");
    }

    [Theory]
    [InlineData("format-1-venue", "--venue=false", "holds a venue, which is never opened as a sandbox")]
    [InlineData("format-1-fix", "--venue", "holds a sandbox")]
    public async Task A_folder_is_never_opened_as_the_other_kind_and_is_left_as_it_was(string fixture, string flag, string cause)
    {
        using TemporaryFolder folder = FixtureStory.CopyOf(fixture), home = new();
        Dictionary<string, byte[]> before = Directory.GetFiles(folder.Path).ToDictionary(path => path, File.ReadAllBytes);

        Assert.Contains(cause, await RealMarket.RefusalToServeAsync(home.Path, "--data", folder.Path, flag));

        Assert.All(before, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
    }
}

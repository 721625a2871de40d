using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

/// <summary>Folders that released versions wrote. If one of these fails, users would lose their data: mend the code.</summary>
public class FixtureTests
{
    [Theory]
    [InlineData("*")]
    [InlineData("*.journal")]
    public async Task A_folder_of_format_1_opens_as_it_was_left_with_or_without_its_snapshot(string files)
    {
        using var folder = new TemporaryFolder();
        foreach (string path in Directory.GetFiles(Checkout.PathOf("tests/fixtures/format-1"), files))
        {
            File.Copy(path, folder[Path.GetFileName(path)]);
        }

        Assert.Empty(DataFolder.Verify(folder.Path).Warnings);
        var options = new VenueOptions { DataFolder = folder.Path, ManualClock = true, Dialect = Dialect.November2026 };
        await using TradingVenue venue = TradingVenue.Open(options);

        Assert.Empty((await venue.AuditAsync()).Violations);
        Assert.Equal("2026-11-02T15:03:00Z", $"{venue.Now}");
        Assert.Equal((1_001_147_344_500, 0), await StandingOf(Maya));
        Assert.Equal((1_000_947_970_100, 2), await StandingOf(Tom));
        Assert.Equal(35, (await venue.History.TradesAsync(new HistoryQuery { Limit = 1000 })).Count);

        ValueTask<(long CashMicros, int OpenOrders)> StandingOf(MemberId member) => venue.TransactAsync(now => (
            now.State.Members[member].Accounts.Sum(account => account.Cash.Micros),
            now.State.Orders.OpenOrdersOf(now.State.Members[member]).Count()));
    }
}

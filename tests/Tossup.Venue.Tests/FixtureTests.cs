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

    [Fact]
    public void Every_event_tag_is_in_some_fixture()
    {
        int[] known = [.. Enumerable.Range(0, 10_000).Where(IsKnown)];

        int[] stored = [.. Directory.GetDirectories(Checkout.PathOf("tests/fixtures")).SelectMany(TagsIn).Distinct().Order()];

        Assert.False(known.Except(stored).Any(), $"Add a fixture with the tags {string.Join(", ", known.Except(stored))}");
        Assert.Equal(stored, known);
    }

    /// <summary>With nothing to read, a known event is cut short.</summary>
    private static bool IsKnown(int tag) =>
        Record.Exception(() => new Unpacker().ReadEvent(tag, new EventBuffer()))?.Message != $"event {tag} is unknown";

    /// <summary>The tags as they were written, since an event that has had two is read as one type.</summary>
    private static IEnumerable<int> TagsIn(string folder)
    {
        foreach (byte[] file in Directory.GetFiles(folder).Select(File.ReadAllBytes))
        {
            int offset = FileHeader.Size;
            while (Frame.ReadHead(file.AsSpan(offset), offset) is Frame frame)
            {
                Unpacker from = new Unpacker().Load(new ArraySegment<byte>(file, offset + Frame.Size, frame.Length));
                offset += Frame.Size + frame.Length;
                while (!from.IsAtEnd)
                {
                    from.Epoch = from.Time();
                    from.Bytes();
                    for (int events = from.Int32(); events > 0; events--)
                    {
                        int tag = from.Int32();
                        from.ReadEvent(tag, new EventBuffer());
                        yield return tag;
                    }
                }
            }
        }
    }
}

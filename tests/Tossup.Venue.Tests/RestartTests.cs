using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

public class RestartTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task The_state_the_ids_the_keys_and_a_manual_clock_are_as_they_were_left()
    {
        await using TestVenue venue = await StartAsync();
        await venue.TradeAsync(5, cents: 40);
        OrderId resting = await venue.DoAsync(Order(Maya, Side.Buy, 3, cents: 30));
        await venue.DoAsync(new RevokeKey(Tom, "tom-key"));
        await venue.AdvanceAsync(90 * Second);
        (string hash, PublicIds ids) = (await venue.HashAsync(), venue.Venue.Directory.Ids);

        await venue.RestartAsync(whileDown: () => venue.WallClock.Advance(TimeSpan.FromDays(3)));

        Assert.False(await venue.Venue.IsEmptyAsync());
        Assert.Equal((hash, ids, Start + 90 * Second), (await venue.HashAsync(), venue.Venue.Directory.Ids, venue.Venue.Now));
        Assert.Equal(Maya, venue.Venue.Directory.FindKey("maya-key")?.Key.Member);
        Assert.Null(venue.Venue.Directory.FindKey("tom-key"));
        Assert.Equal(resting.Number + 1, (await venue.DoAsync(Order(Maya, Side.Buy, 1, cents: 30))).Number);
        Assert.Empty(venue.Warnings);
    }

    [Fact]
    public async Task Fills_from_before_a_restart_still_count_towards_a_groups_limit()
    {
        await using TestVenue venue = await StartAsync();
        await venue.DoAsync(new CreateOrderGroup(new AccountRef(Maya), Quantity.FromContracts(10)));
        Guid group = await venue.Venue.TransactAsync(now => now.State.Members[Maya].Groups.Single().Id);
        OrderId quote = await venue.DoAsync(Order(Maya, Side.Buy, 50, cents: 40) with { Group = group });
        await venue.DoAsync(Order(Tom, Side.Sell, 6, cents: 40));
        await venue.AdvanceAsync(14 * Second);

        await venue.RestartAsync();
        await venue.DoAsync(Order(Tom, Side.Sell, 4, cents: 40));

        Assert.Equal(OrderStatus.Canceled, await venue.StatusOfAsync(quote));
    }

    [Fact]
    public async Task An_order_that_expired_while_the_exchange_was_down_is_canceled_at_its_own_time()
    {
        await using TestVenue venue = await StartAsync(manualClock: false);
        PlaceOrder bid = Order(Maya, Side.Buy, 1, cents: 40) with
        {
            TimeInForce = TimeInForce.GoodTillDate,
            ExpiresAt = Start + 30 * Second,
        };
        OrderId order = await venue.DoAsync(bid);

        await venue.RestartAsync(whileDown: () => venue.WallClock.Advance(TimeSpan.FromHours(1)));

        OrderState? expired = await venue.History.FindOrderAsync(order);
        Assert.Equal((OrderStatus.Canceled, Start + 30 * Second), (expired?.Status, expired?.UpdatedAt));
    }

    [Fact]
    public async Task A_restart_ends_every_session_and_so_cancels_the_orders_of_those_that_asked_for_it()
    {
        await using TestVenue venue = await StartAsync();
        await venue.DoAsync(new CancelOnDisconnect(MayasKey));
        OrderId inSession = await venue.DoAsync(Order(Maya, Side.Buy, 1, cents: 40) with { Session = MayasKey });
        OrderId outside = await venue.DoAsync(Order(Maya, Side.Buy, 1, cents: 39));

        await venue.RestartAsync();
        OrderId inLaterSession = await venue.DoAsync(Order(Maya, Side.Buy, 1, cents: 38) with { Session = MayasKey });
        await venue.RestartAsync();

        Assert.Equal(OrderStatus.Canceled, await venue.StatusOfAsync(inSession));
        Assert.Equal(OrderStatus.Resting, await venue.StatusOfAsync(outside));
        Assert.Equal(OrderStatus.Resting, await venue.StatusOfAsync(inLaterSession));
    }

    [Fact]
    public async Task A_folder_with_cash_on_another_shard_is_not_served_in_a_dialect_that_has_none()
    {
        await using TestVenue venue = await StartAsync();
        await venue.DoAsync(new TransferBetweenShards(Maya, FromShard: 0, ToShard: 1, Money.FromDollars(5)));

        var refusal = await Assert.ThrowsAsync<DataFolderException>(() => venue.RestartAsync());

        Assert.EndsWith("Start with --dialect 2026-11.", refusal.Message);
        await using var november = TradingVenue.Open(new() { DataFolder = venue.Folder.Path, Dialect = Dialect.November2026 });
        Assert.Empty((await november.AuditAsync()).Violations);
    }

    [Fact]
    public async Task A_second_venue_cannot_open_a_folder_that_is_in_use()
    {
        await using TestVenue venue = await StartAsync();

        Assert.StartsWith(
            $"Another process is using {venue.Folder.Path}.",
            Assert.Throws<DataFolderException>(venue.Open).Message);
        await venue.TradeAsync(1, cents: 40);
    }

    [Fact]
    public async Task A_file_where_the_folder_should_be_is_refused_in_one_sentence()
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder["data"], "notes");

        var refusal = Assert.Throws<DataFolderException>(
            () => TradingVenue.Open(new VenueOptions { DataFolder = folder["data"] }));
        Assert.StartsWith($"Cannot use {folder["data"]}: ", refusal.Message);
    }
}

using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

public class HistoryTests
{
    private static readonly HistoryQuery Mayas = new() { Member = Maya };
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_read_after_an_acknowledgement_has_the_finished_order_and_not_the_open_one()
    {
        await using TestVenue venue = await StartAsync();
        OrderId filled = await venue.DoAsync(Order(Maya, Side.Buy, 3, cents: 40));
        OrderId open = await venue.DoAsync(Order(Maya, Side.Buy, 3, cents: 30));
        await venue.DoAsync(Order(Tom, Side.Sell, 3, cents: 40));

        Assert.Equal(
            await venue.Venue.TransactAsync(now => now.State.Orders.Find(filled)!.State),
            await venue.History.FindOrderAsync(filled));
        Assert.Null(await venue.History.FindOrderAsync(open));
        PastFill fill = Assert.Single(await venue.History.FillsAsync(Mayas)).Value;
        Assert.Equal((filled, false, Cents(40)), (fill.Order.Id, fill.Fill.IsTaker, fill.Fill.Price));
        Assert.Equal(Side.Sell, Assert.Single(await venue.History.TradesAsync(new HistoryQuery())).Value.Order.Side);
    }

    [Fact]
    public async Task Every_mix_of_filters_pages_through_the_same_orders_as_a_plain_list()
    {
        await using TestVenue venue = await StartAsync();
        var random = new Random(1);
        List<OrderState> finished = [];
        for (int i = 0; i < 120; i++)
        {
            if (random.Next(3) == 0) await venue.AdvanceAsync(Minute);
            MarketId market = random.Next(2) == 0 ? Rain : Snow;
            PlaceOrder bid = Order(Maya, Side.Buy, 1, cents: 40, market) with { Account = new(Maya, random.Next(2)) };
            OrderId id = await venue.DoAsync(bid);
            if (random.Next(2) == 0) await venue.DoAsync(Order(Tom, Side.Sell, 1, cents: 40, bid.Market));
            else await venue.DoAsync(new CancelOrder(new OrderRef { Account = bid.Account, Id = id }));
            finished.Insert(0, await venue.Venue.TransactAsync(now => now.State.Orders.Find(id)!.State));
        }

        AccountId[] accounts = [.. finished.Select(order => order.Account).Distinct()];
        IEnumerable<HistoryQuery> queries =
            from market in new MarketId[]?[] { null, [Snow], [Rain, Snow], [] }
            from account in new AccountId[]?[] { null, [accounts[0]], accounts }
            from status in new OrderStatus?[] { null, OrderStatus.Canceled }
            from start in new Timestamp?[] { null, Start + 7 * Minute }
            from end in new Timestamp?[] { null, Start + 30 * Minute }
            select Mayas with { Markets = market, Accounts = account, Status = status, From = start, To = end, Limit = 7 };
        foreach (HistoryQuery query in queries)
        {
            List<Dated<OrderState>> paged = [];
            while (await venue.History.OrdersAsync(query with { Before = paged.Count == 0 ? null : paged[^1].Number })
                is [_, ..] page)
            {
                paged.AddRange(page);
            }

            IEnumerable<OrderState> expected = finished.Where(order =>
                query.Markets?.Contains(order.Market) != false && query.Accounts?.Contains(order.Account) != false
                && order.Status == (query.Status ?? order.Status)
                && !(order.CreatedAt < query.From) && !(order.CreatedAt > query.To));
            Assert.Equal(expected, paged.Select(row => row.Value));
        }
    }

    [Fact]
    public async Task An_order_that_ends_long_after_its_neighbours_takes_its_place_among_them()
    {
        await using TestVenue venue = await StartAsync();
        List<OrderId> placed = [];
        for (int i = 0; i < 200; i++)
        {
            await venue.AdvanceAsync(Minute);
            placed.Add(await venue.DoAsync(Order(Maya, Side.Buy, 1, cents: 40)));
        }

        // The first round leaves whole blocks empty.
        OrderId[] early = [placed[1], placed[2], placed[199]];
        foreach (OrderId id in early) await CancelAsync(id);
        Assert.Equal([placed[199]], await PlacedFromAsync(minute: 4));
        Assert.Null(await venue.History.FindOrderAsync(placed[100]));
        await venue.RestartAsync();
        foreach (OrderId id in placed.Except(early).Reverse()) await CancelAsync(id);

        for (int i = 0; i < placed.Count; i++) Assert.Equal(placed[i..], await PlacedFromAsync(minute: i + 1));
        Assert.Null(await venue.History.FindOrderAsync(OrderId.Unknown));

        async Task CancelAsync(OrderId id) =>
            await venue.DoAsync(new CancelOrder(new OrderRef { Account = new(Maya), Id = id }));

        async Task<IEnumerable<OrderId>> PlacedFromAsync(int minute) =>
            (await venue.History.OrdersAsync(Mayas with { From = Start + minute * Minute, Limit = 200 }))
                .Select(row => row.Value.Id).Reverse();
    }

    [Fact]
    public async Task Withdrawals_are_numbered_on_across_a_restart()
    {
        await using TestVenue venue = await StartAsync();
        await venue.DoAsync(new Withdraw(new AccountRef(Maya), Money.FromDollars(7)));
        long before = (await venue.History.FundingsAsync(Mayas))[0].Number;

        await venue.RestartAsync();
        await venue.DoAsync(new Withdraw(new AccountRef(Maya), Money.FromDollars(8)));

        Assert.Equal(
            [(before + 1, Money.FromDollars(-8)), (before, Money.FromDollars(-7))],
            (await venue.History.FundingsAsync(Mayas with { Limit = 2 })).Select(row => (row.Number, row.Value.Amount)));
    }

    [Fact]
    public async Task Naming_another_members_account_or_order_finds_nothing()
    {
        await using TestVenue venue = await StartAsync();
        await venue.TradeAsync(1, cents: 40);
        OrderState toms = Assert.Single(await venue.History.OrdersAsync(new HistoryQuery { Member = Tom })).Value;

        Assert.Single(await venue.History.FillsAsync(new HistoryQuery { Member = Tom, Order = toms.Id }));
        Assert.Empty(await venue.History.FillsAsync(Mayas with { Order = toms.Id }));
        Assert.Empty(await venue.History.OrdersAsync(Mayas with { Accounts = [toms.Account] }));
    }

    [Fact]
    public async Task Cash_movements_and_settlements_are_listed_newest_first()
    {
        await using TestVenue venue = await StartAsync();
        await venue.TradeAsync(5, cents: 40);
        await venue.DoAsync(new Withdraw(new AccountRef(Maya), Money.FromDollars(7)));
        await venue.DoAsync(new Transfer(Maya, From: 0, To: 1, Money.FromDollars(2), "rent"));
        await venue.DoAsync(new DetermineMarket(Rain, MarketResult.Yes, SettleNow: true));

        Assert.Equal(
            [-7, 1_000, 1_000_000],
            (await venue.History.FundingsAsync(Mayas)).Select(row => row.Value.Amount.WholeCents / 100));
        Assert.Equal(
            2, (await venue.History.FundingsAsync(Mayas with { Limit = 2 }, funded => funded.Amount > Money.Zero)).Count);
        Dated<CashTransferred> transfer = Assert.Single(await venue.History.TransfersAsync(Mayas));
        Assert.Equal("rent", (await venue.History.FindTransferAsync(transfer.Number))?.Value.ClientId);
        Assert.Equal(Money.FromDollars(5), Assert.Single(await venue.History.SettlementsAsync(Mayas)).Value.Settled.Payout);
    }

    [Fact]
    public async Task A_candle_follows_the_best_prices_and_the_trades_of_its_minute_across_a_restart()
    {
        await using TestVenue venue = await StartAsync();
        await venue.DoAsync(Order(Maya, Side.Buy, 2, cents: 40));
        await venue.DoAsync(Order(Maya, Side.Buy, 9, cents: 35));
        await venue.RestartAsync();
        await venue.AdvanceAsync(2.5 * Minute);
        await venue.DoAsync(Order(Tom, Side.Sell, 5, cents: 35));
        await venue.DoAsync(Order(Tom, Side.Sell, 1, cents: 60));

        IReadOnlyList<Candle> candles = await venue.History.CandlesAsync(Rain, Start + Minute, Start + 9 * Minute);

        Assert.Equal([Start, Start + 3 * Minute], candles.Select(candle => candle.End));
        var traded = new Candle(
            Start + 3 * Minute, Bid: Bar(40, 40, 35, 35), Ask: Bar(100, 100, 60, 60), Trades: Bar(40, 40, 35, 35),
            Quantity.FromContracts(5), Turnover: new Money(1_850_000),
            OpenInterest: Quantity.FromContracts(5), PreviousPrice: null);
        Assert.Equal(traded, candles[1]);

        static PriceBar Bar(int open, int high, int low, int close) => new(Cents(open), Cents(high), Cents(low), Cents(close));
    }

    [Fact]
    public async Task A_deleted_history_is_rebuilt_from_the_journal()
    {
        await using TestVenue venue = await StartAsync();
        await venue.TradeAsync(5, cents: 40);
        await venue.TradeAsync(2, cents: 45, Snow);
        IReadOnlyList<Dated<PastFill>> fills = await venue.History.FillsAsync(Mayas);

        await venue.RestartAsync(whileDown: () => File.Delete(venue.Folder["history.sqlite"]));

        Assert.Equal(2, fills.Count);
        Assert.Equal(fills, await venue.History.FillsAsync(Mayas));
        Assert.StartsWith("Rebuilding", Assert.Single(venue.Warnings));
    }
}

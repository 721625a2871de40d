using System.Text.Json;
using Tossup.Engine;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Rest;

public sealed class FcmTests
{
    [Theory, InProcess]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task An_FCM_reads_each_customers_orders_and_positions(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        RestClient broker = exchange.Rest("broker");
        IReadOnlyList<string> customers = exchange.Server.Accounts["broker"].Customers;
        await PlacesFor(exchange, customers[0], "one");
        await PlacesFor(exchange, customers[1], "two");

        await broker.GetAsync($"/fcm/orders?subtrader_id={customers[0]}").ShouldList("orders", "client_order_id", "one");
        await broker.GetAsync("/fcm/orders?client_order_ids=two,three").ShouldList("orders", "client_order_id", "two");
        await broker.GetAsync($"/fcm/orders?subtrader_id={customers[0]}&status=resting").ShouldList("orders", "client_order_id");
        await broker.GetAsync($"/fcm/positions?subtrader_id={customers[1]}")
            .ShouldList("market_positions", "position_fp", "3.00");
        await broker.GetAsync("/portfolio/positions").ShouldList("market_positions", "position_fp");
        await broker.GetAsync("/fcm/orders").ShouldRefuseParameter("subtrader_id");
        await exchange.Rest("alice").GetAsync($"/fcm/orders?subtrader_id={customers[0]}").ShouldFail(403, "permission_denied");
    }

    [Theory, InProcess]
    [InlineData("classic")]
    [InlineData(Strict)]
    public async Task An_FCMs_fills_show_only_its_own_sides_and_a_trade_between_its_customers_once(string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);
        (RestClient broker, RestClient alice) = (exchange.Rest("broker"), exchange.Rest("alice"));
        IReadOnlyList<string> customers = exchange.Server.Accounts["broker"].Customers;
        await PlacesFor(exchange, customers[0], "bid", Heat, Side.Buy, count: 5, cents: 40);
        await alice.Asks(2, at: 0.40m);
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(10));
        await PlacesFor(exchange, customers[1], "ask", Heat, Side.Sell, count: 3, cents: 40);

        List<string> orders = await broker.ReadsAllPages("/fcm/orders?client_order_ids=bid,ask", "orders", "order_id");
        JsonElement page = await broker.GetAsync("/fcm/fills").ShouldShow($$"""
            { "cursor": "", "fills": [
                { "ticker": "{{Heat}}", "exchange_index": 0, "taker_outcome_side": "no", "count_fp": "3.00",
                  "yes_price_dollars": "0.4000", "created_time": "2026-11-02T15:00:10Z",
                  "maker_order_id": "{{orders[1]}}", "maker_subtrader_id": "{{customers[0]}}", "maker_fee_cost": "0.000000",
                  "taker_order_id": "{{orders[0]}}", "taker_subtrader_id": "{{customers[1]}}", "taker_fee_cost": "0.060000" },
                { "taker_outcome_side": "no", "count_fp": "2.00", "maker_order_id": "{{orders[1]}}" }] }
            """);
        page.GetProperty("fills")[1].ShouldLack("taker_order_id", "taker_subtrader_id", "taker_fee_cost");
        await broker.GetAsync($"/fcm/fills?min_ts={StartSeconds + 10}").ShouldList("fills", "count_fp", "3.00");
        await broker.GetAsync($"/fcm/fills?max_ts={StartSeconds + 9}").ShouldList("fills", "count_fp", "2.00");
        await broker.GetAsync("/fcm/fills?min_ts=soon").ShouldRefuseParameter("min_ts");
        await alice.GetAsync("/fcm/fills").ShouldFail(403, "permission_denied");
    }

    [Fact, InProcess]
    public async Task No_page_of_an_FCMs_fills_parts_the_two_sides_of_a_trade()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        IReadOnlyList<string> customers = exchange.Server.Accounts["broker"].Customers;
        for (int id = 0; id < 101; id++) await PlacesFor(exchange, customers[0], $"{id}", Heat, Side.Buy, 1, cents: 40);
        await PlacesFor(exchange, customers[1], "sweep", Heat, Side.Sell, count: 101, cents: 40);

        RestClient broker = exchange.Rest("broker");
        Assert.Equal(101, (await broker.ReadsAllPages("/fcm/fills?", "fills", "maker_order_id")).Distinct().Count());
        Assert.Equal(101, (await broker.ReadsAllPages("/fcm/fills?", "fills", "taker_order_id")).Count);
    }

    // REST has no field for a customer: an FCM places their orders over FIX.
    private static async Task PlacesFor(
        TestExchange exchange,
        string customer,
        string clientId,
        string ticker = "RAIN-TOMORROW",
        Side side = Side.Buy,
        int count = 3,
        int cents = 43)
    {
        Assert.True(ClientOrderId.TryParse(clientId, out ClientOrderId id));
        var order = new PlaceOrder
        {
            Account = new(exchange.Venue.Directory.FindMember("broker")!.Value, Customer: customer),
            Market = exchange.Venue.Directory.FindMarket(ticker),
            Side = side,
            Price = Price.FromCenticents(cents * Price.CenticentsPerCent),
            Quantity = Quantity.FromContracts(count),
            ClientId = id,
        };
        Assert.Equal(Rejection.None, await exchange.Venue.TransactAsync(venue => venue.Execute(order).Rejection));
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Traffic;

public sealed class ExplanationTests : TrafficStory
{
    [Fact]
    public async Task A_want_of_cash_is_explained_with_the_figures_of_that_moment_on_both_protocols()
    {
        const string why = "needs $41.20, has $12.00 free, $88.00 is held by 3 resting orders";
        await Admit("carol", """ "balance_dollars": "100" """);
        RestClient carol = Exchange.Rest("carol");
        await carol.DeleteAsync($"{V2}/{await carol.Bids(1, at: 0.01m)}");
        await carol.Bids(100, at: 0.40m);
        await carol.Bids(100, at: 0.38m);
        await carol.Asks(100, at: 0.90m, Euro);

        await carol.PostAsync(V2, Order(""" "count": "103" """)).ShouldFail(400, "insufficient_balance");
        await (await LogOn("carol")).Buys("a", 103, at: 40).Hears("58=INSUFFICIENT_BALANCE");
        await carol.DeleteAsync(V2);

        Assert.Equal(
            [why, why], (await Server.GetRequestsAsync(new() { RefusedOnly = true })).Select(entry => entry.Explanation));
    }

    [Fact]
    public async Task A_malformed_client_order_id_is_named_where_the_wire_names_nothing()
    {
        await Alice.PostAsync(V2, Order($""" "client_order_id": "{new string('a', 65)}" """)).ShouldBe(400);

        Assert.StartsWith("client_order_id is too long", await LastExplanation(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a sweep with fees")]
    [InlineData("a reversal")]
    [InlineData("an amend")]
    public async Task The_cash_that_is_said_to_be_needed_is_the_least_with_which_the_request_passes(string story)
    {
        await Admit("carol", """ "balance_dollars": "10" """);
        RestClient carol = Exchange.Rest("carol");
        await Bob.Asks(7.5m, at: 0.41m);
        await Bob.Asks(20, at: 0.47m);
        await Bob.Bids(30, at: 0.20m);
        string resting = await carol.Bids(5, at: 0.10m);
        if (story == "a reversal") await carol.Bids(7, at: 0.41m);
        (string path, string body) = story switch
        {
            "a reversal" => (V2, Order(""" "side": "ask", "count": "50", "price": "0.19" """)),
            "an amend" =>
                ($"{V2}/{resting}/amend", $$"""{ "ticker": "{{Heat}}", "side": "bid", "count": "40", "price": "0.45" }"""),
            _ => (V2, Order(""" "count": "40", "price": "0.49" """)),
        };

        await carol.PostAsync(path, body).ShouldFail(400, "insufficient_balance");
        decimal[] figures = [.. Regex.Matches(await LastExplanation(), @"\$(\d+\.\d+)")
            .Select(figure => decimal.Parse(figure.Groups[1].Value, CultureInfo.InvariantCulture))];

        await Server.DepositAsync("carol", figures[0] - figures[1] - 0.0001m);
        await carol.PostAsync(path, body).ShouldFail(400, "insufficient_balance");
        await Server.DepositAsync("carol", 0.0001m);
        Assert.InRange((await carol.PostAsync(path, body)).Status, 200, 201);
    }

    [Theory]
    [InlineData(""" "ticker": "RAIN" """, "no market has that ticker")]
    [InlineData(""" "price": "0.405" """,
        "$0.405 is not a YES price of HIGHNY-23DEC31, which trades from $0.00 to $1.00 in steps of $0.01")]
    [InlineData(""" "ticker": "WHOLE", "count": "1.5" """, "1.50 is not a size of WHOLE, which trades only whole numbers")]
    [InlineData(
        """ "ticker": "LATER" """, "LATER opens at 2026-11-02T16:00:00Z, and the exchange clock shows 2026-11-02T15:00:00Z")]
    [InlineData(""" "ticker": "CAPPED", "count": "30" """, "would cost $12.00, and its risk limit is $10.00")]
    [InlineData(""" "price": "0.70", "post_only": true """, "post-only, and would trade with the best ask, $0.60")]
    [InlineData(""" "client_order_id": "mine" """, "the client order id \"mine\" belongs to order ")]
    [InlineData(""" "expiration_time": 1000000000 """, "it would expire at 2001-09-09T01:46:40Z")]
    [InlineData(""" "subaccount": 7 """, "the member has no subaccount 7")]
    [InlineData($""" "subaccount": 1, "order_group_id": "{AlicesGroup}" """,
        "belongs to subaccount 0 on exchange index 0, and the request is for subaccount 1")]
    [InlineData($""" "order_group_id": "{UnknownId}" """, $"the member has no order group {UnknownId}")]
    [InlineData(""" "time_in_force": "fill_or_kill" """, "the book could not fill all of it")]
    [InlineData(""" "side": "yes" """, "side")]
    public async Task A_refused_order_says_why(string terms, string why)
    {
        await List("WHOLE", """ "fractional_trading_enabled": false """);
        await List("LATER", """ "open_time": "+1h" """);
        await List("CAPPED", """ "risk_limit_dollars": "10" """);
        await Bob.Asks(5, at: 0.60m);
        await Alice.Bids(5, at: 0.10m, terms: """ "client_order_id": "mine" """);

        await Alice.PostAsync(V2, Order(terms));

        Assert.Contains(why, await LastExplanation(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task So_does_what_is_refused_of_an_order_that_exists()
    {
        FixTrader alice = await LogOn("alice");
        string id = (await alice.Buys("a", 10, at: 40).Hears("150=0"))[0][37];
        await alice.Sells("own", 1, at: 60).Hears("150=0");
        await Bob.Asks(4, at: 0.40m);

        await Explains(alice.ReplacesBuy("a", "b", 3, "44=40"), "3 does not fit an order with 4 filled and 6 left");
        await Explains(alice.ReplacesBuy("a", "b", 10, "44=40"), "the order is already for 10 at $0.40");
        await Explains(alice.ReplacesBuy("a", "b", 10, "44=60"), "at $0.60 it would trade with the member's own ask");
        await Explains(
            alice.Sends($"35=F|11=c|41=a|54=2|55={Market}"), $"other side from that of order {id}, a resting bid for 10");
        await Explains(alice.CancelsBuy("z", "c"), "subaccount 0 has no open or recent order with that id (\"z\")");
        await Bob.Asks(6, at: 0.40m);
        await Explains(alice.CancelsBuy("a", "c"), $"it is too late for order {id}, which filled at 2026-11-02T15:00:00Z");
        await Explains(alice.Buys("d", 1, at: 0.5m), "Price<44>");
        await Explains(alice.Buys("d", 1, at: 100), "Price<44> must be above $0 and below $1");
        await Explains(
            alice.Sends($"35=UOG|20131=4|20130={AlicesGroup}").Buys("e", 1, 40, $"526={AlicesGroup}"), "limit of 5000");
        await Server.PauseTradingAsync();
        await Explains(alice.Buys("f", 1, at: 40), "trading is paused");
        await Server.ResumeTradingAsync();
        await Server.SettleMarketAsync(Market, Tossup.Hosting.MarketOutcome.No);
        await Explains(alice.Buys("g", 1, at: 40), "HIGHNY-23DEC31 is finalized, with the result no");

        async Task Explains(FixTrader trader, string why)
        {
            await trader.HearsAll();
            Assert.Contains(why, await LastExplanation(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task So_do_a_batch_a_transfer_a_floor_a_rate_limit_and_a_command()
    {
        await Alice.PostAsync($"{V2}/batched", Batch(Order(), Order(""" "ticker": "NONE" """))).ShouldBe(201);
        Assert.StartsWith("entry 2: no market", await LastExplanation(), StringComparison.Ordinal);

        await Alice.PostAsync("/portfolio/subaccounts/transfer", $$"""
            { "client_transfer_id": "{{UnknownId}}", "from_subaccount": 1, "to_subaccount": 2, "amount_cents": 100001 }
            """);
        Assert.Equal("needs $1000.01, has $1000.00 free", await LastExplanation());

        await Admit("carol", """ "balance_dollars": "100", "sell_position_floor": -5, "tier": "basic" """);
        await Exchange.Rest("carol").PostAsync(V2, Order(""" "side": "ask", "price": "0.90" """));
        Assert.EndsWith("position to -10, and the account's floor is -5", await LastExplanation(), StringComparison.Ordinal);

        for (int sent = 0; sent < 30; sent++) await Exchange.Rest("carol").PostAsync(V2, Order(""" "count": "1" """));
        Assert.StartsWith(
            "it costs 10 tokens, and the account's budget has 0 of ", await LastExplanation(), StringComparison.Ordinal);

        var socket = await OpenSocket();
        await socket.Sends("subscibe");
        await socket.HearsError(5);
        Assert.StartsWith("Unknown command; cmd must be one of subscribe", await LastExplanation(), StringComparison.Ordinal);
    }
}

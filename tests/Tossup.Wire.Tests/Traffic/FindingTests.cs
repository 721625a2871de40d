using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;
using Tossup.Wire.Tests.WebSocket;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Traffic;

public sealed class FindingTests : TrafficStory
{
    [Fact]
    public async Task Writing_through_the_old_order_routes_is_found_and_reading_through_them_is_not()
    {
        await Alice.OrderShouldBe(await Alice.Bids(1, at: 0.40m), "resting");
        Assert.Equal("", await Findings());

        await Bob.PostAsync(V1, ClassicOrder()).ShouldBe(201);
        await Bob.PostAsync(V1, ClassicOrder()).ShouldBe(201);

        await Exchange.ControlAsync("GET /report").ShouldShow("""
            { "findings": [{ "code": "retired_route", "account": "bob", "count": 2 },
              { "code": "orders_left_resting", "account": "alice", "count": 1 }, { "account": "bob", "count": 2 }] }
            """);
    }

    [Fact]
    public async Task Orders_are_left_resting_until_they_are_canceled_unless_a_disconnect_would_do_that()
    {
        await (await LogOn("bob", $"{SkipPending}|8013=Y")).Buys("a", 1, at: 30).Hears("150=0");
        string order = await Alice.Bids(10, at: 0.40m);
        Assert.Equal(
            $"orders_left_resting by alice (1): 1 order left resting, such as {order}, a bid for 10 {Heat} at $0.40",
            $"{Assert.Single(await Server.GetReportAsync())}");

        await Alice.DeleteAsync($"{V2}/{order}");
        Assert.Empty(await Server.GetReportAsync());

        FixTrader alice = await LogOn("alice");
        await alice.SendsBytes([.. Enumerable.Range(0, 2_001).SelectMany(id => alice.Frame(alice.Order($"{id}", 1, 1, 1)))])
            .HearsAll();
        Assert.StartsWith("at least 2000 orders", Assert.Single(await Server.GetReportAsync()).Message, StringComparison.Ordinal);
    }

    [Theory, InProcess]
    [InlineData("trades on", "ignored_gap")]
    [InlineData("trades on, and takes a snapshot much later", "ignored_gap")]
    [InlineData("has an order on its way, and takes a snapshot", "")]
    [InlineData("reads the book over REST", "")]
    [InlineData("reads the book with no key", "")]
    [InlineData("reads some other book with no key", "ignored_gap")]
    [InlineData("trades another market", "")]
    [InlineData("stops", "")]
    public async Task After_a_gap_a_bot(string that, string findings)
    {
        Listener alice = await WatchBook();
        await Once("ws", "drop", Book);
        await Bob.Bids(1, at: 0.20m);
        await Bob.Bids(1, at: 0.21m);
        await NextFrame(alice);

        if (that.Contains("REST")) await Alice.GetAsync($"/markets/{Heat}/orderbook");
        string read = that.Contains("some other") ? Euro : Heat;
        if (that.Contains("key")) await Exchange.Anonymous.GetAsync($"/markets/{read}/orderbook");
        if (that.Contains("later")) WallClock.Advance(Second);
        if (that != "stops") await Alice.Bids(1, at: 0.22m, that.Contains("another") ? Euro : Heat);
        if (that.Contains("snapshot"))
        {
            await alice.Updates("get_snapshot", $""" "market_tickers": ["{Heat}"] """);
            while ((await NextFrame(alice)).Text("type") != "orderbook_snapshot") continue;
            await Alice.Bids(1, at: 0.23m);
        }

        Assert.Equal(findings, await Findings());
    }

    [Fact]
    public async Task A_bot_is_not_blamed_for_a_gap_that_it_cannot_see_yet()
    {
        await WatchBook();
        await Server.AddFaultAsync(new("ws", "drop"));

        await Alice.Bids(1, at: 0.20m);
        await Alice.Bids(1, at: 0.21m);

        Assert.Equal("", await Findings());
    }

    [Theory]
    [InlineData("lose_reply", """ "client_order_id": "second" """, "blind_retry")]
    [InlineData("lose_reply", """ "client_order_id": "first" """, "")]
    [InlineData("lose_reply", """ "price": "0.39" """, "")]
    [InlineData("fail", """ "client_order_id": "second" """, "")]
    public async Task A_retry_is_blind_if_it_makes_two_orders(string fault, string retry, string findings)
    {
        await Once("rest", fault);
        await Alice.PostAsync(V2, Order(""" "client_order_id": "first" """)).ShouldBe(503);

        await Alice.PostAsync(V2, Order(retry));

        Assert.Equal(findings, await Findings());
    }

    [Fact]
    public async Task A_bot_that_learns_of_its_order_by_a_safe_retry_may_place_another_like_it()
    {
        await Once("rest", "lose_reply");
        await Alice.PostAsync(V2, Order(""" "client_order_id": "first" """)).ShouldBe(503);
        await Alice.PostAsync(V2, Order(""" "client_order_id": "first" """)).ShouldBe(409);

        await Alice.PostAsync(V2, Order(""" "client_order_id": "second" """)).ShouldBe(201);

        Assert.Equal("", await Findings());
    }

    [Fact]
    public async Task So_may_one_that_has_the_lost_report_resent()
    {
        FixTrader alice = await Begin("alice");
        await Once("fix", "drop");
        await alice.Buys("a", 1, at: 40).Buys("b", 2, at: 40).MissesOne().HearsNext();
        (await alice.Sends("35=2|7=2|16=2").HearsNext()).ShouldHave("11=a|43=Y");

        await alice.Buys("c", 1, at: 40).Hears("11=c");

        Assert.Equal("", await Findings());
    }

    [Fact, InProcess]
    public async Task Requests_that_a_revert_cuts_short_are_undone_with_it_and_are_not_the_bots_doing()
    {
        IWiretap before = Server.Running.Venue.Tap;
        await Server.ResetAsync();

        for (int sent = 0; sent < 5; sent++)
        {
            before.Log(new Passage(FixGateway.MessageKinds.First(), default, [], [])
            {
                Complaints = [new("EXCHANGE_UNAVAILABLE", null) { IsOutage = true }],
            });
        }

        Assert.Empty(await Server.GetRequestsAsync());
        Assert.Equal(5, (await Server.GetRequestsAsync(new() { IncludeReverted = true })).Count);
        Assert.Empty(await Server.GetReportAsync(includeReverted: true));
    }

    [Theory]
    [InlineData("?status=executed", "blind_retry")]
    [InlineData("?status=resting", "")]
    public async Task A_resting_order_may_be_doubled_on_purpose_once_a_read_has_shown_it(string query, string findings)
    {
        await Once("rest", "lose_reply");
        await Alice.PostAsync(V2, Order()).ShouldBe(503);

        await Alice.GetAsync(V1 + query);
        await Alice.PostAsync(V2, Order()).ShouldBe(201);

        Assert.Equal(findings, await Findings());
    }

    [Theory]
    [InlineData(false, "blind_retry")]
    [InlineData(true, "")]
    public async Task An_order_that_filled_unseen_may_be_repeated_once_it_has_been_looked_up(bool looks, string findings)
    {
        await Bob.Asks(50, at: 0.40m);
        await Once("rest", "lose_reply");
        await Alice.PostAsync(V2, Order(""" "client_order_id": "same" """)).ShouldBe(503);

        if (looks) await Alice.GetAsync("/portfolio/fills");
        await Alice.PostAsync(V2, Order(""" "client_order_id": "same" """)).ShouldBe(201);

        Assert.Equal(findings, await Findings());
    }

    [Theory]
    [InlineData("lose_reply", "D")]
    [InlineData("disconnect", "8")]
    public async Task So_is_one_over_FIX(string fault, string match)
    {
        await Once("fix", fault, match);
        (await LogOn("alice")).Buys("a", 10, at: 40);
        await Until(async () => (await Server.GetRequestsAsync()).Any(entry => entry.Outcome == "lost"));

        await (await LogOn("alice", key: 1)).Buys("b", 10, at: 40).Hears("150=0");

        await Until(async () => await Findings() == "blind_retry");
    }

    [Theory]
    [InlineData("delay")]
    [InlineData("stall")]
    public async Task So_is_one_after_the_client_gave_up_waiting(string fault)
    {
        await Once("rest", fault, Placing, TimeSpan.FromMinutes(1));
        Task<RestReply> first = Alice.PostAsync(V2, Order());
        await UntilFired();
        Exchange.Http.CancelPendingRequests();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);

        await Alice.PostAsync(V2, Order()).ShouldBe(201);
        Assert.Equal(fault == "delay" ? 1 : 2, await RestingOrdersOfAlice());
        if (fault == "delay") await Server.ClearFaultsAsync();

        await Until(async () => await Findings() == "blind_retry");
    }

    [Fact]
    public async Task A_bot_that_outruns_its_budget_is_found_on_each_protocol_and_one_that_waits_is_not()
    {
        await Admit("carol", """ "balance_dollars": "100", "tier": "basic" """);
        RestClient carol = Exchange.Rest("carol");
        for (int sent = 0; sent < 30; sent++)
        {
            await carol.Bids(1, at: 0.01m);
            await Server.AdvanceClockAsync(Second / 10);
        }

        Assert.Equal("", await Findings());

        for (int sent = 0; sent < 30; sent++) await carol.PostAsync(V2, Order(""" "count": "1" """));
        await (await LogOn("carol")).Buys("a", 1, at: 1).Hears("35=j|380=8");
        // The one between is for the Logon, which Kalshi refuses to this tier.
        Assert.Equal("rate_limited kalshi_would_refuse rate_limited", await Findings());
    }

    [Fact]
    public async Task The_fifth_like_refusal_with_no_success_between_is_found()
    {
        await Refused(4);
        await Alice.Bids(1, at: 0.40m);
        await Refused(4);
        await Alice.GetAsync("/portfolio/balance");
        Assert.Equal("", await Findings());

        await Refused(2);

        TossupFinding found = (await Server.GetReportAsync())[0];
        Assert.Equal(("rejected_repeatedly", "alice", 6), (found.Code, found.Account, found.Count));
        Assert.Contains("insufficient_balance: needs $40000.00", found.Message, StringComparison.Ordinal);

        async Task Refused(int times)
        {
            while (times-- > 0) await Alice.PostAsync(V2, Order(""" "count": "100000" """)).ShouldBe(400);
        }
    }

    [Fact]
    public async Task Faults_and_cancels_that_lose_to_fills_are_not_the_bots_doing_but_repeating_one_is()
    {
        FixTrader alice = await LogOn("alice");
        await Server.AddFaultAsync(new("fix", "fail") { Times = 6 });
        for (int order = 0; order < 12; order++) alice.Buys($"a{order}", 1, at: 40);
        await alice.HearsAll();
        await Bob.Asks(6, at: 0.40m);
        for (int order = 6; order < 12; order++) alice.CancelsBuy($"a{order}", $"c{order}");
        Assert.Equal(6, (await alice.HearsAll()).Count(reply => reply[35] == "9"));
        Assert.Equal("", await Findings());

        for (int again = 0; again < 4; again++) alice.CancelsBuy("a6", "c");
        await alice.HearsAll();
        Assert.Equal("rejected_repeatedly", await Findings());
    }
}

using Tossup.Hosting;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Traffic;

public sealed class ActivityTests : TrafficStory
{
    private const string PostOnly = """ "post_only": true """;

    [Fact]
    public async Task Refusals_among_accepted_orders_are_counted_by_reason()
    {
        await Bob.Asks(5, at: 0.40m);
        for (int round = 0; round < 20; round++)
        {
            await Alice.Bids(1, at: 0.30m, terms: PostOnly);
            await Alice.PostAsync(V2, Order(PostOnly)).ShouldBe(400);
        }

        await Alice.PostAsync($"{V2}/batched", Batch(Order(PostOnly), Order(""" "count": "2" """))).ShouldBe(201);
        await Exchange.Anonymous.GetAsync("/markets").ShouldBe(200);

        await Exchange.ControlAsync("GET /report").ShouldShow("""
            { "activity": [
              { "account": "", "requests": 1, "orders": 0, "fills": 0 },
              { "account": "alice", "requests": 41, "orders": 21, "fills": 1, "refusals": { "post_only_cross": 21 } },
              { "account": "bob", "requests": 1, "orders": 1, "fills": 1 }] }
            """);
        string printed = (await CommandLine.RunAsync("report", "--home", Exchange.Home)).Output;
        Assert.Contains("  alice: 41 requests, 21 orders, 1 fill, 21 refusals (21 post_only_cross)\n", printed);
        Assert.DoesNotContain("No order", printed);
    }

    [Fact, InProcess]
    public async Task A_revert_takes_activity_back_and_the_whole_run_keeps_it()
    {
        await Alice.Bids(1, at: 0.30m);
        string checkpoint = await Server.CheckpointAsync();
        for (int round = 0; round < 2; round++)
        {
            await Alice.Bids(1, at: 0.30m);
            await Server.RevertAsync(checkpoint);
        }

        Assert.Equal(1, Assert.Single((await Server.Hosted.GetActivityAsync()).Accounts).Orders);
        Assert.Equal(3, Assert.Single((await Server.Hosted.GetActivityAsync(includeReverted: true)).Accounts).Orders);
    }

    [Fact]
    public async Task With_no_order_the_report_says_so_and_names_the_likely_cause()
    {
        Assert.StartsWith("No order was accepted. No request reached the exchange", await NoOrders());

        await Alice.GetAsync("/markets/NO-SUCH").ShouldBe(404);
        Assert.Contains("other requests were refused with", await NoOrders());

        await Alice.GetAsync("/markets").ShouldBe(200);
        await Alice.GetAsync("/markets").ShouldBe(200);
        Assert.Contains("None was sent. The bot may be in a dry-run mode", await NoOrders());

        await Alice.PostAsync(V2, Order(""" "count": "9000000" """)).ShouldBe(400);
        Assert.Contains("Every order was refused, most often with insufficient_balance", await NoOrders());
    }

    [Fact]
    public async Task A_fill_or_kill_order_that_rest_refuses_is_no_order()
    {
        await Alice.PostAsync(V2, Order(""" "time_in_force": "fill_or_kill" """)).ShouldBe(409);

        await Exchange.ControlAsync("GET /report").ShouldShow("""{ "activity": [{ "orders": 0 }] }""");
        Assert.Contains("most often with fill_or_kill_insufficient_resting_volume", await NoOrders());
    }

    private async Task<string> NoOrders() => (await Exchange.ControlAsync("GET /report")).Field("no_orders");
}

public sealed class StrictActivityTests() : TrafficStory(Strict)
{
    [Fact]
    public async Task A_bot_that_only_reads_is_told_that_the_cent_fields_are_gone()
    {
        await Exchange.Anonymous.GetAsync("/markets").ShouldBe(200);

        Assert.Contains("reads yes_bid and not yes_bid_dollars", (await Exchange.ControlAsync("GET /report")).Field("no_orders"));
    }

    [Fact, InProcess]
    public async Task A_post_only_order_that_fix_cancels_for_crossing_counts_as_refused()
    {
        await Bob.Asks(5, at: 0.40m);
        FixTrader alice = await LogOn("alice", SkipPending);

        await alice.Sends($"35=D|11=a|38=1|40=2|44=40|54=1|55={Heat}|18=6").Hears("150=4|58=POST_ONLY_CROSS");

        TossupAccountActivity counted = (await Server.Hosted.GetActivityAsync()).Accounts[0];
        Assert.Equal(("alice", 0, 1), (counted.Account, counted.Orders, counted.Refusals["post_only_cross"]));
    }

    [Fact]
    public async Task An_unsupported_value_is_an_invalid_order_whatever_the_dialect_calls_it()
    {
        await (await LogOn("alice", SkipPending)).Buys("a", 1, at: 100).Hears("150=8|58=TAG 44");

        await Exchange.ControlAsync("GET /report").ShouldShow("""{ "activity": [{ "refusals": { "invalid_order": 1 } }] }""");
    }
}

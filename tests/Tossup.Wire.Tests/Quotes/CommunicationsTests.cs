using System.Text.Json;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.WebSocket;
using static Tossup.Wire.Tests.Quotes.Negotiating;

namespace Tossup.Wire.Tests.Quotes;

/// <summary>Requests for quote over REST, and on the WebSocket.</summary>
public abstract class CommunicationsTests(string dialect) : SocketStory(dialect)
{
    private const string Channel = "communications";

    public sealed class Classic() : CommunicationsTests("classic");
    public sealed class November() : CommunicationsTests("2026-11");

    [Fact]
    public async Task Both_parties_follow_a_quote_to_its_fills_and_each_sees_only_its_own_order()
    {
        (Listener alice, Listener bob) = (await Listen(Channel), await Listen(Channel, account: "bob"));
        string rfq = await Alice.Requests(10), quote = await Bob.Quotes(rfq, 0.40m, 0.55m, """ "subaccount": 1 """);
        await Alice.Accepts(quote);
        await Bob.PutAsync($"{RfqsPath}/{rfq}/quotes/{quote}/confirm", "{}").ShouldBe(204);
        await Exchange.Waits(15);

        foreach ((Listener listener, RestClient party, string role, string other) in
            new[] { (alice, Alice, "rfq_creator", "creator"), (bob, Bob, "creator", "rfq_creator") })
        {
            JsonElement seen = (await party.GetAsync($"{RfqsPath}/{rfq}/quotes/{quote}").ShouldShow(
                """{ "quote": { "status": "executed", "accepted_side": "no", "no_bid_dollars": "0.5500" } }"""))
                    .GetProperty("quote");
            seen.ShouldLack($"{other}_order_id", $"{other}_user_id", $"{other}_subaccount");
            string order = seen.Text($"{role}_order_id");
            await party.GetAsync("/portfolio/fills").ShouldList("fills", "order_id", order);
            await party.GetAsync("/communications/id").ShouldShow($$"""{ "communications_id": "{{seen.Text($"{role}_id")}}" }""");

            await listener.Hears("rfq_created", $""" "id": "{rfq}", "contracts_fp": "10.00" """);
            await listener.Hears("quote_created", $""" "quote_id": "{quote}", "yes_bid_dollars": "0.4000" """);
            await listener.Hears("quote_accepted", """ "accepted_side": "no", "contracts_accepted_fp": "10.00" """);
            JsonElement executed = await listener.Hears("quote_executed", $""" "order_id": "{order}" """);
            Assert.Equal(listener == bob, executed.ToString().Contains("\"subaccount\":1", StringComparison.Ordinal));
            await listener.Hears("rfq_deleted", $""" "id": "{rfq}" """);
        }
    }

    [Fact]
    public async Task Another_maker_and_another_subaccounts_key_learn_nothing_of_a_quote()
    {
        await AdmitCarol("", """ "subaccount": 1 """, """ "subaccount": 2 """);
        (Listener second, RestClient first) = (await Connect("carol", key: 1), Exchange.Rest("carol"));
        Listener bob = await Listen(Channel, account: "bob");
        await second.Subscribes(Channel);
        string rfq = await Alice.Requests(10), quote = await first.Quotes(rfq, 0.40m, 0.55m);
        await Alice.Accepts(quote);

        foreach (RestClient outsider in new[] { Bob, Exchange.Rest("carol", key: 1) })
        {
            await outsider.GetAsync($"{QuotesMade}&rfq_id={rfq}").ShouldList("quotes", "id");
            await outsider.GetAsync($"{QuotesReceived}&rfq_id={rfq}").ShouldList("quotes", "id");
            await outsider.GetAsync($"{QuotesPath}/{quote}").ShouldFail(404, "not_found");
            await outsider.DeleteAsync($"{QuotesPath}/{quote}").ShouldFail(404, "not_found");
            await outsider.TriesToAccept(quote).ShouldFail(404, "not_found");
        }

        await first.Confirms(quote);
        await Exchange.Waits(15);
        foreach (Listener outsider in new[] { bob, second })
        {
            Assert.Equal(["rfq_created", "rfq_deleted"], (await outsider.CatchesUp()).Select(frame => frame.Text("type")));
        }
    }

    [Fact]
    public async Task An_anonymous_requester_is_hidden_from_others_until_it_trades()
    {
        const string Hidden = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
        string own = (await Alice.GetAsync("/communications/id").ShouldBe(200)).Text("communications_id");
        Listener bob = await Listen(Channel, account: "bob");
        string rfq = await Alice.Requests(10, """ "obscure_creator_id": true """), quote = await Bob.Quotes(rfq, 0.40m, 0.55m);

        await bob.Hears("rfq_created", $""" "creator_id": "{Hidden}" """);
        await bob.Hears("quote_created", $""" "rfq_creator_id": "{Hidden}" """);
        await Bob.GetAsync(RfqsPath).ShouldList("rfqs", "creator_id", Hidden);
        await Alice.GetAsync(RfqsPath).ShouldList("rfqs", "creator_id", own);
        await Bob.GetAsync($"{RfqsPath}?creator_user_id={Exchange.Server.Accounts["alice"].UserId}").ShouldBe(403);

        await Alice.Accepts(quote);
        await Bob.Confirms(quote);
        await Exchange.Waits(15);
        await Bob.GetAsync(QuotesMade).ShouldList("quotes", "rfq_creator_id", own);
    }

    [Theory]
    [InlineData(""" "contracts_fp": "10" """, "3 1 0 2")]
    [InlineData(""" "target_cost_dollars": "5", "target_cost_excludes_fees": true """, "2 1 0 3")]
    public async Task In_November_the_quotes_on_a_request_are_best_first_and_show_how_it_counts_fees(string size, string best)
    {
        await AdmitCarol("", "");
        bool isNovember = Exchange.Dialect == Trading.Strict;
        (RestClient carol, string rfq) = (Exchange.Rest("carol"), await Alice.Requests(0, size));
        List<string> quotes =
        [
            await carol.Quotes(rfq, 0.30m, 0.50m, """ "subaccount": 1 """),
            await Bob.Quotes(rfq, 0.31m, 0.51m),
            await carol.Quotes(rfq, 0.30m, 0.52m, """ "subaccount": 2 """),
            await carol.Quotes(rfq, 0.32m, 0.50m),
        ];

        var listed = await Alice.ReadsAllPages($"{QuotesReceived}&rfq_id={rfq}&limit=1", "quotes", "id");

        Assert.Equal(isNovember ? best : "3 2 1 0", string.Join(' ', listed.Select(id => quotes.IndexOf(id))));
        foreach (string path in new[] { $"{RfqsPath}/{rfq}", $"{QuotesPath}/{quotes[0]}" })
        {
            bool isShown = (await Alice.GetAsync(path)).Text.Contains("excludes_fees\":true", StringComparison.Ordinal);
            Assert.Equal(isNovember && size.Contains("excludes_fees", StringComparison.Ordinal), isShown);
        }
    }

    [Fact]
    public async Task Lists_are_newest_first_in_pages_and_subscriptions_may_take_a_share()
    {
        Listener own = await Listen(Channel, """ "user_filter": "self" """);
        Listener even = await Listen(Channel, """ "shard_factor": 2, "shard_key": 0 """);
        string first = await Alice.Requests(1), second = await Bob.Requests(2);
        string third = await Bob.Requests(0, $""" "market_ticker": "{Trading.Euro}", "target_cost_dollars": "5" """);
        string old = await Alice.Quotes(second, 0.10m, 0), latest = await Alice.Quotes(second, 0.20m, 0);
        await Bob.DeleteAsync($"{RfqsPath}/{third}").ShouldBe(204);

        Assert.Equal([third, second, first], await Alice.ReadsAllPages($"{RfqsPath}?limit=1", "rfqs", "id"));
        Assert.Equal([latest, old], await Bob.ReadsAllPages($"{QuotesReceived}&limit=1", "quotes", "id"));
        await Bob.GetAsync($"{RfqsPath}?user_filter=self&status=open").ShouldList("rfqs", "id", second);
        await Bob.GetAsync($"{RfqsPath}?market_ticker={Trading.Euro}").ShouldList("rfqs", "cancellation_reason", "deleted");
        await Bob.GetAsync($"{QuotesPath}?rfq_user_filter=self&status=cancelled").ShouldList("quotes", "id", old);
        await Bob.GetAsync($"{QuotesPath}?user_filter=self").ShouldList("quotes", "id");
        await own.Hears("rfq_created", $""" "id": "{first}" """);
        await own.Hears("quote_created");
        await even.Hears("rfq_created", $""" "id": "{second}" """);
    }

    [Fact]
    public async Task Each_refusal_names_its_cause()
    {
        string rfq = await Alice.Requests(10), quote = await Bob.Quotes(rfq, 0.40m, 0);

        await Alice.PostAsync(RfqsPath, Request(""))
            .ShouldFail(409, Exchange.Dialect == Trading.Strict ? "already_exists" : "rfq_already_exists");
        await Bob.PostAsync(RfqsPath, Request(""" "target_cost_dollars": "1" """)).ShouldFail(400, "invalid_parameters", "both");
        await Bob.PostAsync(RfqsPath, Request(""" "market_ticker": "NOWHERE" """)).ShouldFail(404, "market_not_found");
        await Bob.PostAsync(QuotesPath, Offer(rfq, 40, 0.55m)).ShouldFail(400, "invalid_parameters", "yes_bid");
        await Bob.PostAsync(QuotesPath, Offer(rfq, 0.80m, 0.80m)).ShouldFail(400, "invalid_parameters", "too high");
        await Alice.TriesToAccept(quote).ShouldFail(400, "invalid_parameters", "declines");
        await Alice.GetAsync($"{RfqsPath}/{Guid.Empty}/quotes/{quote}").ShouldFail(404, "not_found");
        await Alice.DeleteAsync($"{RfqsPath}/{rfq}").ShouldBe(204);
        await Alice.TriesToAccept(quote, "yes").ShouldFail(400, "expired");
        await Bob.PostAsync(QuotesPath, Offer(rfq, 0.40m, 0)).ShouldFail(409, "rfq_closed");
    }

    [Fact]
    public async Task One_bot_alone_trades_with_the_house_and_a_revert_takes_it_back_to_the_confirmed_quote()
    {
        await Alice.Requests(1000, $""" "market_ticker": "{Rain}" """);
        string quote = Assert.Single((await Alice.GetAsync(QuotesReceived).ShouldBe(200)).Column("quotes", "id"));
        await Alice.Accepts(quote);
        string checkpoint = await Exchange.Server.CheckpointAsync();

        for (int run = 0; run < 2; run++)
        {
            await Alice.QuoteShouldBe(quote, "confirmed");
            await Exchange.Waits(15);
            await Alice.GetAsync("/portfolio/fills").ShouldList("fills", "count_fp", "900.00", "100.00");
            await Exchange.Server.RevertAsync(checkpoint);
        }
    }

    [Fact]
    public async Task A_confirmed_quote_executes_after_a_restart()
    {
        using var folder = new TemporaryFolder();
        await StartAgain(folder.Path);
        (TestKey alice, string quote) = (Exchange.Key("alice"), await Bob.Quotes(await Alice.Requests(10), 0.40m, 0.55m));
        await Alice.Accepts(quote);
        await Bob.Confirms(quote);

        await StartAgain(folder.Path);
        await new RestClient(Exchange, alice).QuoteShouldBe(quote, "confirmed");
        await Exchange.Waits(15);

        await new RestClient(Exchange, alice).QuoteShouldBe(quote, "executed");
        await StartAgain();
    }
}

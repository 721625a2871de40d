using System.Text;
using Tossup.Fix;
using Tossup.Fix.Dictionary;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Validator = QuickFix.DataDictionary.DataDictionary;

namespace Tossup.Wire.Tests.Quotes;

/// <summary>Alice asks on KalshiRT, and Bob quotes on KalshiRFQ. All that they hear must pass the printed dictionary.</summary>
public abstract class FixQuoteTests(string dialect) : FixStory(dialect)
{
    private const string Id = "5e0c4a6f-1d27-4b0e-9a53-7c1f08d2b6e4";
    private const string Ask = $"35=R|131=ask|146=1|55={Market}|38=10";

    public sealed class Classic() : FixQuoteTests("classic");
    public sealed class November() : FixQuoteTests("2026-11");

    private bool IsClassic => Exchange.Dialect == "classic";

    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await base.DisposeAsync();
        (Validator transport, Validator application) = (Load(DictionaryPart.Transport), Load(DictionaryPart.Application));
        foreach (FixReply reply in AllHeard)
        {
            Validator body = QuickFix.Message.IsAdminMsgType(reply[35]) ? transport : application;
            var message = new QuickFix.Message(reply.Text.Replace('|', '\u0001'), transport, body, validate: true);
            Validator.Validate(message, transport, body, "FIXT.1.1", reply[35]);
        }

        static Validator Load(DictionaryPart part) => new(new MemoryStream(Encoding.UTF8.GetBytes(DictionaryXml.Of(part))));
    }

    [Fact]
    public async Task A_quote_is_accepted_confirmed_and_filled_and_a_rival_hears_only_of_the_request()
    {
        await Admit("carol");
        FixTrader carol = await Maker("carol");
        (FixTrader alice, FixTrader bob, string rfq) = await Quoted();

        await alice.Sends($"35=UA|117={Id}|21023={rfq}|54=1|38=6|11=mine").Hears($"35=UC|117={Id}|21025=0|21024={Id}|11=mine");
        await bob.Hears($"35=AI|117={Id}|297=0|54=2|38={(IsClassic ? "6.00" : "10.00")}");
        await carol.Hears($"35=R|131={rfq}");
        await carol.Sends($"35=U7|117={Id}").Hears("35=U8|21010=1|58=NOT_FOUND");
        await bob.Sends($"35=U7|117={Id}|21023={rfq}").Hears($"35=U8|117={Id}|21010=0");
        await Exchange.Waits(15);

        await alice.Hears("35=8|150=F|11=mine|54=1|31=45|32=6.00|39=2|1057=Y");
        Assert.Matches($"^quote:[0-9a-f]{{8}}:{Id}$", (await bob.Hears("35=8|150=0|54=2", "35=8|150=F|31=45|1057=N"))[1][11]);
        await carol.Hears($"35=AG|131={rfq}|658=99|58=RFQ_CLOSED");
        foreach (FixTrader trader in new[] { alice, bob, carol }) Assert.Empty(await trader.HearsAll());
    }

    [Fact]
    public async Task An_order_with_a_quote_id_accepts_it_and_is_rejected_if_the_maker_never_confirms()
    {
        (FixTrader alice, FixTrader bob, _) = await Quoted(flags: "");

        await alice.Buys("low", 10, at: 44, $"117={Id}").Hears("150=A", "150=8|58=INVALID_PRICE");
        await alice.Buys("grouped", 10, at: 45, $"117={Id}|526={AlicesGroup}").Hears("150=A", "150=8|103=11");
        await alice.Buys("mine", 10, at: 45, $"117={Id}").Hears("150=A|11=mine");
        await Exchange.Waits(30);

        await bob.Hears("35=AI|297=0", "35=AI|297=17");
        await alice.Hears("35=8|150=8|11=mine|58=EXPIRED|103=8");
        await alice.Buys("late", 10, at: 45, $"117={Id}").Hears("150=A", "150=8|11=late|58=EXPIRED|103=8");
        await alice.Sends($"35=UA|117={UnknownId}|54=1").Hears("35=UC|21025=1|58=NOT_FOUND");
    }

    [Fact]
    public async Task Either_side_may_cancel_and_the_exchange_says_when_a_request_expires()
    {
        (FixTrader alice, FixTrader bob, string rfq) = await Quoted();

        await alice.Sends($"35=UA|117={Id}|54=2").Hears("35=UC|21025=0");
        await bob.Sends($"35=Z|117={Id}").Hears("35=AI|297=0|54=1", $"35=U9|117={Id}|298=0", "35=AI|297=17");
        await alice.Hears($"35=UC|117={Id}|21025=1|58=EXPIRED");
        await alice.Sends("35=UE|131=ask").Sends($"35=UE|21023={rfq}").Hears("35=UB|131=ask|21013=0", "21013=1|58=RFQ_CLOSED");
        await bob.Sends(Offer(rfq)).Hears($"35=AG|131={rfq}", "35=AI|297=5|58=RFQ_CLOSED");

        string next = (await alice.Sends(Ask).Hears("35=b"))[0][21023];
        await Exchange.Waits(3 * 3600);
        await alice.Hears($"35=UB|131=ask|21013=2|21023={next}");
        await bob.Hears("35=R", "35=AG|58=EXPIRED");
    }

    [Fact]
    public async Task A_request_made_over_rest_is_quoted_over_fix_and_the_other_way_round()
    {
        (FixTrader bob, RestClient alice) = (await Maker("bob"), Exchange.Rest("alice"));
        string rfq = await alice.Requests(10);
        await bob.Sends(Offer(rfq)).Hears($"35=R|131={rfq}", "35=AI|297=10");
        await alice.Accepts(Id);
        await bob.Sends($"35=U7|117={Id}").Hears("35=AI|297=0", "35=U8|21010=0");
        await Exchange.Waits(15);
        await alice.QuoteShouldBe(Id, "executed");

        FixTrader requester = await Begin("alice");
        rfq = (await requester.Sends($"35=R|131=cash|146=1|55={Market}|152=9|21033=Y").Hears("35=b"))[0][21023];
        string quote = await Exchange.Rest("bob").Quotes(rfq, yes: 0, no: 0.55m);
        await requester.Sells("wrong", 20, at: 1, $"117={quote}").Hears($"35=S|117={quote}|135=20.00", "150=8");
        requester.Buys("mine", 20, at: 50, $"117={quote}");
        Assert.Empty(await requester.HearsAll());
        await Exchange.Rest("bob").Confirms(quote);
        await Exchange.Waits(15);
        await requester.Hears("150=F|11=mine|31=45|32=20.00");
    }

    [Fact]
    public async Task Every_answer_and_quote_can_be_sent_again()
    {
        (FixTrader alice, _, _) = await Quoted();
        await alice.Sends($"35=UA|117={Id}|54=1").Hears("35=UC");
        await Exchange.Waits(30);
        await alice.Hears("35=UC|21025=1");
        string[] first = About(alice.Heard);

        string[] again = About(await alice.Sends("35=2|7=2|16=0").HearsAll());

        Assert.Equal(4, first.Length);
        Assert.Equal(first, again);

        static string[] About(IEnumerable<FixReply> replies) =>
            [.. replies.Where(reply => reply[35] is "b" or "S" or "UC").Select(reply => reply.Content)];
    }

    [Fact]
    public async Task What_is_malformed_misplaced_or_unsupported_is_refused_with_its_cause()
    {
        (FixTrader alice, FixTrader bob, string rfq) = await Quoted();
        await Admit("carol", """ "subaccounts": { "1": "100" } """, key: """ "subaccount": 1 """);

        await alice.Sends(Ask).Hears("35=AG|131=ask|658=99|58=RFQ already exists");
        await alice.Sends("35=R|131=x|146=1|55=NOWHERE|38=1").Hears("35=AG|658=1");
        await alice.Sends("35=R|131=x|146=1|38=1|20180=PARLAY|20181=1|20182=E|20183=M|20184=yes").Hears("35=AG|658=99");
        await alice.Sends($"35=R|131=x|146=1|55={OtherMarket}|38=0.001").Hears("35=AG|58=INVALID_ORDER_SIZE");
        await alice.Sends($"35=R|131=x|146=1|55={Market}").Sends("35=UE").Hears("35=3|371=38", "35=3|371=21023");
        await alice.Sends(Offer(rfq)).Hears("35=j|380=3");
        await bob.Sends(Ask).Buys("order", 1, at: 10).Hears("35=j|380=3", "35=j|380=3");
        await bob.Sends(Offer(rfq)).Hears($"35=AI|117={Id}|131={rfq}|297=5|58=QUOTE_ALREADY_EXISTS");
        await bob.Sends($"35=S|117={UnknownId}|131={rfq}|55={Market}|132=0.4|133=55").Hears("297=5|58=INVALID_PARAMETERS");
        await bob.Sends($"35=S|117={UnknownId}|131={rfq}|55={Market}|132=40.9|133=55")
            .Hears(IsClassic ? ["297=5|58=INVALID_PARAMETERS"] : ["297=17", "297=10|132=40"]);
        await (await Begin("carol")).Sends(Ask).Hears("35=AG|58=PERMISSION_DENIED_FOR_CUSTOMER_ACCOUNT");
    }

    [Fact]
    public async Task An_acceptance_with_a_client_id_and_its_request_is_safe_to_send_again()
    {
        (FixTrader alice, FixTrader bob, string rfq) = await Quoted();
        (string accept, string taken) = ($"35=UA|117={Id}|54=1", $"35=UC|21025=0|21024={Id}|11=mine");
        string safely = $"{accept}|21023={rfq}|11=mine";

        await alice.Sends(safely).Sends(safely).Sends($"{accept}|11=mine").Sends($"{accept}|21023={rfq}|11=other")
            .Hears(taken, taken, "21025=1|58=EXPIRED", "21025=1|58=EXPIRED");
        await bob.Sends($"35=U7|117={Id}").Hears("35=AI|297=0", "35=U8|21010=0");
        await Exchange.Waits(15);

        await alice.Sends(safely).Hears("150=F|32=10.00", taken);
    }

    [Fact]
    public async Task In_November_a_flag_outside_the_group_of_a_request_is_dropped_without_a_word()
    {
        FixTrader alice = await Begin("alice");
        await alice.Sends(Ask).Hears("35=b");

        await alice.Sends($"35=R|131=outside|21016=Y|146=1|55={Market}|38=10")
            .Hears(IsClassic ? "35=b|131=outside" : "35=AG|58=RFQ already exists");

        Assert.Equal(IsClassic ? ["kalshi_would_refuse"] : [], (await Exchange.Server.GetReportAsync()).Select(it => it.Code));
        Assert.Contains(await alice.Sends($"35=R|131=in|146=1|55={Market}|38=10|21016=Y").HearsAll(), reply => reply[35] == "b");
    }

    [Theory]
    [InlineData("1000000000.01")]
    [InlineData("999999999999999999999999")]
    public async Task A_target_cost_that_is_too_large_is_refused_as_that(string dollars)
    {
        await (await Begin("alice")).Sends($"35=R|131=x|146=1|55={Market}|152={dollars}").Hears("35=AG|58=INVALID_PARAMETERS");

        string terms = $""" "contracts_fp": null, "target_cost_dollars": "{dollars}" """;
        await Exchange.Rest("alice").PostAsync(Negotiating.RfqsPath, Negotiating.Request(terms))
            .ShouldFail(400, "invalid_parameters", "the target cost must be at most $1000000000");
    }

    [Fact]
    public async Task A_market_that_is_not_open_and_the_hundred_and_first_request_have_their_own_codes()
    {
        string markets = string.Join(',', Enumerable.Range(0, 100).Select(index => $$"""{ "ticker": "MANY-27-{{index}}" }"""));
        await Exchange.Server.AddScenarioAsync($$"""{ "markets": [{{markets}}] }""");
        FixTrader alice = await Begin("alice");
        for (int index = 0; index < 100; index++) alice.Sends($"35=R|131={index}|146=1|55=MANY-27-{index}|38=1");
        await alice.HearsAll();

        await alice.Sends(Ask).Hears("35=AG|658=99|58=OPEN_RFQ_LIMIT_EXCEEDED");
        await AsksOverRest().ShouldFail(429, "open_rfq_limit_exceeded");
        Assert.Empty(await Exchange.Server.GetReportAsync());

        await Exchange.Server.PauseMarketAsync(Market);
        await alice.Sends(Ask).Hears("35=AG|658=99|58=RFQ_MARKET_NOT_OPEN");
        await AsksOverRest().ShouldFail(400, "rfq_market_not_open");

        Task<RestReply> AsksOverRest() => Exchange.Rest("alice").PostAsync(Negotiating.RfqsPath, Negotiating.Request(""));
    }

    private static string Offer(string rfq) => $"35=S|117={Id}|131={rfq}|55={Market}|132=40|133=55";

    private Task<FixTrader> Maker(string account) => LogOn(account, service: FixService.KalshiRFQ);

    private async Task<(FixTrader Alice, FixTrader Bob, string Rfq)> Quoted(string flags = SkipPending)
    {
        (FixTrader alice, FixTrader bob) = (await Begin("alice", flags), await Maker("bob"));
        string rfq = (await alice.Sends(Ask).Hears("35=b|131=ask|303=1|100=0"))[0][21023];
        await bob.Hears($"35=R|131={rfq}|146=1|55={Market}|38=10.00|453=1");
        await bob.Sends(Offer(rfq)).Hears($"35=AI|117={Id}|131={rfq}|297=10|38=10.00|132=40|133=55");
        await alice.Hears($"35=S|117={Id}|131={rfq}|55={Market}|132=0.4000|133=0.5500|134=10.00|452=35");
        return (alice, bob, rfq);
    }
}

using Tossup.Fix;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Quotes;

/// <summary>Alice logs on to KalshiRT with BestQuoteOnly (21036), and Bob and Carol quote over REST.</summary>
public sealed class BestQuoteTests() : FixStory("2026-11")
{
    private const string BestOnly = $"{SkipPending}|21036=Y";

    private RestClient Bob => Exchange.Rest("bob");
    private RestClient Carol => Exchange.Rest("carol");

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Admit("carol");
    }

    [Fact]
    public async Task Only_a_change_of_the_best_quote_is_sent()
    {
        (FixTrader alice, string rfq) = await Asks("38=10");

        string first = await Bob.Quotes(rfq, yes: 0.40m, no: 0.50m);
        await alice.Hears($"35=S|117={first}|131={rfq}|132=0.4000|133=0.5000|134=10.00|135=10.00");

        await Carol.Quotes(rfq, yes: 0, no: 0.60m);
        await Carol.Quotes(rfq, yes: 0.39m, no: 0.60m);
        await Carol.Quotes(rfq, yes: 0.40m, no: 0.60m);
        await alice.Hears();

        string repeated = await Bob.Quotes(rfq, yes: 0.40m, no: 0.50m), better = await Carol.Quotes(rfq, yes: 0.41m, no: 0);
        await alice.Hears($"117={repeated}|132=0.4000", $"117={better}|132=0.4100|133=");

        await Carol.Quotes(rfq, yes: 0, no: 0.60m);
        await alice.Hears($"117={repeated}|132=0.4000|134=10.00");

        await Bob.DeleteAsync($"{Negotiating.QuotesPath}/{repeated}").ShouldBe(204);
        await alice.Hears($"35=S|117={repeated}|132=0.4000|134=0.00|135=0.00");
    }

    [Fact]
    public async Task A_target_cost_is_ranked_by_the_no_bid()
    {
        (FixTrader alice, string rfq) = await Asks("152=9");

        await Bob.Quotes(rfq, yes: 0.45m, no: 0);
        string first = await Carol.Quotes(rfq, yes: 0.30m, no: 0.50m), better = await Bob.Quotes(rfq, yes: 0.20m, no: 0.51m);

        await alice.Hears($"117={first}", $"117={better}");
    }

    [Fact]
    public async Task An_acceptance_and_a_close_send_no_quote_but_a_lapse_sends_the_next_best()
    {
        (FixTrader alice, string rfq) = await Asks("38=10");
        string best = await Bob.Quotes(rfq, yes: 0.41m, no: 0), next = await Carol.Quotes(rfq, yes: 0.40m, no: 0);
        await alice.Sends($"35=UA|117={best}|54=2").Hears($"35=S|117={best}", "35=UC|21025=0");

        await Exchange.Waits(30);
        await alice.Hears("35=UC|21025=1", $"35=S|117={next}");

        await alice.Sends($"35=UA|117={next}|54=2").Hears("35=UC|21025=0");
        await Carol.Confirms(next);
        await Exchange.Waits(15);
        await alice.Hears("35=8|150=F|31=40");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_request_keeps_its_mode_through_a_restart_and_a_logon_without_the_flag(bool crashes)
    {
        using var folders = new TemporaryFolder();
        await StartAgain(folders["data"]);
        (FixTrader alice, string rfq) = await Asks("38=10");
        await alice.Sends("35=5").IsLoggedOut();
        (TestKey bob, string missed) = (Exchange.Key("bob"), await Bob.Quotes(rfq, yes: 0.40m, no: 0));

        DataFolder.Backup(folders["data"], folders["crashed"]);
        await StartAgain(folders[crashes ? "crashed" : "data"]);

        FixTrader back = Resume("alice", alice.NextSeqNum);
        int logon = int.Parse((await back.HearsNext())[34], provider: null);
        await back.Sends($"35=2|7={logon - 1}|16={logon - 1}").Hears($"35=S|43=Y|117={missed}");
        await new RestClient(Exchange, bob).Quotes(rfq, yes: 0.39m, no: 0, """ "subaccount": 1 """);
        await back.Hears();
        string better = await new RestClient(Exchange, bob).Quotes(rfq, yes: 0.41m, no: 0, """ "subaccount": 1 """);
        await back.Hears($"35=S|117={better}");
        await StartAgain();
    }

    [Theory]
    [InlineData(FixService.KalshiNR, "")]
    [InlineData(FixService.KalshiRFQ, "")]
    [InlineData(FixService.KalshiPT, "")]
    [InlineData(FixService.KalshiRT, Listener)]
    public Task A_session_that_makes_no_requests_cannot_ask_for_it(FixService service, string flags) =>
        Connect(service: service).LogsOn($"{LogonFields}|21036=Y|{flags}").IsLoggedOut("<21036> is only for KalshiRT");

    private async Task<(FixTrader Alice, string Rfq)> Asks(string size)
    {
        FixTrader alice = await Begin("alice", BestOnly);
        return (alice, (await alice.Sends($"35=R|131=ask|146=1|55={Market}|{size}").Hears("35=b"))[0][21023]);
    }

    private async Task StartAgain(string? folder = null)
    {
        await Exchange.DisposeAsync();
        Exchange = await TestExchange.StartAsync(dialect: "2026-11", dataFolder: folder);
    }
}

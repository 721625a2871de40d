using Tossup.Fix;
using Tossup.Hosting;

namespace Tossup.Wire.Tests.Fix;

/// <summary>Where the 2026-11 dialect answers differently. The other stories tell the classic side.</summary>
public sealed class November2026Tests() : FixStory("2026-11")
{
    [Theory]
    [InlineData(100, "", "150=8|58=TAG 44|103=11")]
    [InlineData(40, "59=2", "150=8|58=TAG 59|103=11")]
    [InlineData(40, "18=G", "150=8|58=TAG 18|103=11")]
    [InlineData(40, "18=6|59=4", "150=8|58=TAG 18|103=11")]
    [InlineData(40, "79=63", "150=8|58=CUSTOMER_ACCOUNT_NOT_FOUND")]
    [InlineData(40, "79=64", "35=3|371=79|373=5")]
    [InlineData(40, "100=-1", "150=0|30=0")]
    [InlineData(40, "100=-2", "150=8|58=exchange index out of range|103=99")]
    public async Task A_field_that_is_refused_is_named(int price, string more, string answer) =>
        await (await LogOn("alice")).Buys("a", 1, price, more).Hears(answer);

    [Fact]
    public async Task A_post_only_order_that_would_cross_is_canceled()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 1, at: 40).HearsAll();

        await alice.Buys("a", 1, at: 40, "18=6").Hears("150=4|58=POST_ONLY_CROSS|103=");
    }

    [Fact]
    public async Task It_is_too_late_to_enter_a_paused_or_closed_market()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("live", 1, at: 40).Hears("150=0");

        await Exchange.Server.PauseMarketAsync(Market);
        await alice.Buys("a", 1, at: 40).Hears("58=MARKET_INACTIVE|103=4");
        await alice.CancelsBuy("live", "b").Hears("35=9|58=MARKET_INACTIVE|102=0");
        await Exchange.Server.CloseMarketAsync(Market);
        await alice.Buys("a", 1, at: 40).Hears("150=4|11=live", "58=MARKET_ALREADY_CLOSED|103=4");
    }

    [Fact]
    public async Task A_replaced_report_has_its_own_status_and_states_the_validity()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 10, at: 40).Hears("150=0|59=");

        await alice.ReplacesBuy("a", "b", 9).ReplacesBuy("b", "c", 9, "59=0").Hears("150=5|39=5|59=1", "150=5|39=5|59=6");
    }

    [Fact]
    public async Task The_last_trade_closes_an_ioc_order_and_carries_the_clearing_date()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await bob.Sells("s", 4, at: 40).HearsAll();
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(12));

        await alice.Buys("a", 10, at: 40, "59=3").Hears("150=F|39=2|151=0.00|30=0|60=20261103-03:00:00.000|715=20261102");
        await bob.Sends($"35=F|11=x|41=s|54=2|55={Market}").Hears("150=F", "35=9|102=2|58=CANNOT_UPDATE_FILLED_ORDER");
    }

    [Fact]
    public async Task A_client_order_id_has_a_narrow_alphabet_and_stays_taken()
    {
        FixTrader alice = await LogOn("alice");

        await alice.Buys("a.b", 1, at: 40).Buys("aZ9_-:+=/", 1, at: 40, "59=3").Buys("aZ9_-:+=/", 1, at: 40)
            .Hears("35=3|371=11|373=5", "150=4", "150=8|103=6");
    }

    [Fact]
    public async Task A_group_triggers_only_beyond_its_limit()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        await alice.Buys("a", 30, at: 40, $"526={await CreateGroup(alice, limit: 10)}").HearsAll();

        await bob.Sells("s1", 10, at: 40).Sells("s2", 0.01m, at: 40).HearsAll();

        await alice.Hears("150=F", "150=F", "150=4|58=ORDER_GROUP_CANCEL");
    }

    [Theory]
    [InlineData("{0}_c1", "150=0|448={0}_c1")]
    [InlineData("{0}_C1", "103=15|58=CUSTOMER_ACCOUNT_NOT_FOUND")]
    [InlineData(UnknownId + "_c1", "103=15|58=PERMISSION_DENIED_FOR_CUSTOMER_ACCOUNT")]
    [InlineData("{0}", "103=11|58=INVALID_CUSTOMER_ACCOUNT_ID")]
    [InlineData("{0}_c-1", "103=11|58=INVALID_CUSTOMER_ACCOUNT_ID")]
    [InlineData("{0}_seventeenletters1", "103=11|58=CUSTOMER_ACCOUNT_ID_TOO_LONG")]
    public async Task A_party_id_is_the_fcms_own_id_and_a_suffix(string partyId, string answer)
    {
        Guid fcm = Exchange.Server.Accounts["broker"].UserId;
        FixTrader broker = await LogOn("broker");

        await broker.Buys("a", 1, at: 40, Party(string.Format(null, partyId, fcm))).Hears(string.Format(null, answer, fcm));
    }

    [Fact]
    public async Task Cash_and_groups_belong_to_a_shard()
    {
        await List("FAR-27-A", """ "exchange_index": 1 """);
        FixTrader alice = await LogOn("alice");
        alice.Symbol = "FAR-27-A";
        await alice.Buys("a", 1, at: 40).Hears("103=15|58=INSUFFICIENT_SHARD_BALANCE");

        await Exchange.Server.DepositAsync("alice", 5m, new AccountSelector { ExchangeIndex = 1 });

        await alice.Buys("a", 1, at: 40, $"526={AlicesGroup}").Hears("58=ORDER_GROUP_NOT_FOUND");
        FixReply[] placed = await alice.Buys("a", 1, at: 40, $"526={await CreateGroup(alice, 5, "100=1")}").Hears("150=0|30=1");
        Assert.Matches(@"^\d+;0;1$", placed[0][17]);
    }

    [Fact]
    public async Task A_mass_cancel_sent_to_another_shard_does_not_find_the_market()
    {
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 1, at: 40).HearsAll();

        await alice.Sends($"35=q|11=x|530=1|55={Market}|100=1").Sends($"35=q|11=y|530=1|55={Market}|100=0")
            .Hears("35=r|531=0|532=1", "35=r|531=1", "150=4");
    }

    [Theory]
    [InlineData("basic", FixService.KalshiNR)]
    [InlineData("advanced", FixService.KalshiMD)]
    [InlineData("expert", FixService.KalshiRT)]
    public async Task A_tier_below_premier_may_not_log_on(string tier, FixService service)
    {
        await Admit("carol", $""" "tier": "{tier}" """);

        await Connect("carol", service: service).LogsOn(LogonFields).IsLoggedOut("API usage level is not allowed for FIX");
    }

    [Fact]
    public async Task A_client_order_id_may_be_open_once_on_each_shard()
    {
        await List("FAR-27-A", """ "exchange_index": 1 """);
        await Exchange.Server.DepositAsync("alice", 5m, new AccountSelector { ExchangeIndex = 1 });
        FixTrader alice = await LogOn("alice");
        await alice.Buys("a", 1, at: 40, "79=1").Hears("150=0");
        alice.Symbol = "FAR-27-A";

        FixReply[] heard = await alice.Buys("a", 1, at: 40).Buys("b", 1, at: 100).Hears("150=0|30=1", "150=8|30=1");

        Assert.Matches(@"^\d+;0;1$", heard[1][17]);
    }

    [Fact]
    public async Task A_makers_logon_may_not_ask_for_retention() =>
        await Connect(service: FixService.KalshiRFQ).LogsOn($"{LogonFields}|20200=5").IsLoggedOut("MessageRetentionPeriod");

    [Fact]
    public async Task Market_data_requests_draw_on_the_read_budget_and_a_logon_does_not()
    {
        await Admit("carol", """ "tier": "premier" """);
        FixTrader carol = await LogOn("carol", service: FixService.KalshiMD);
        string book = $"35=V|263=0|146=1|55={Market}", status = $"35=e|263=1|55={Market}";

        for (int sent = 0; sent < 119; sent++) carol.Sends(book);
        Assert.Equal(119, (await carol.HearsAll()).Count(reply => reply[35] == "W"));
        for (int sent = 0; sent < 10; sent++) carol.Sends(status);

        await carol.Sends(status).Sends(book).Hears("35=j|372=e|380=8", "35=j|372=V|380=8");
    }

    [Fact]
    public async Task Requests_for_quote_draw_on_the_write_budget_of_shard_one()
    {
        await Admit("carol", """ "balance_dollars": "100", "tier": "premier" """);
        FixTrader carol = await Begin("carol");
        for (int sent = 0; sent < 360; sent++) carol.Sends($"35=R|131={sent}|146=1|55={Market}|38=1");
        await carol.HearsAll();

        await carol.Buys("a", 1, at: 1, "100=1").Buys("b", 1, at: 1, $"117={UnknownId}").Buys("c", 1, at: 1)
            .Hears("35=j|380=8", "35=j|380=8", "150=0");
    }

    [Fact]
    public async Task A_new_order_loses_a_fraction_of_a_cent_where_a_replace_or_an_order_in_dollars_is_refused()
    {
        await (await LogOn("alice")).Buys("a", 1, at: 50.9m).Buys("b", 1, at: 0.5m).ReplacesBuy("a", "c", 1, "44=40.5")
            .Hears("150=0|44=50", "150=8|58=TAG 44", "35=3|371=44");

        await (await LogOn("bob", $"{SkipPending}|21005=Y")).Buys("a", 1, at: 0.50001m).Hears("150=8|58=TAG 44");
    }
}

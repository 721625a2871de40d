namespace Tossup.Wire.Tests.Fix;

public sealed class LogonFlagTests : FixStory
{
    [Fact]
    public async Task Dollar_prices_reach_the_finest_grid_and_a_session_in_cents_hears_them_unrounded()
    {
        await List("FINE-27-A", """ "price_ranges": [{ "start": "0", "end": "1", "step": "0.0001" }] """);
        (FixTrader alice, FixTrader bob) = await AliceAndBob($"{SkipPending}|21005=Y");
        await alice.Buys("coarse", 1, at: 0.405m).Hears("150=8|58=INVALID_PRICE|103=11");
        await alice.Buys("cents", 1, at: 40).Buys("finer", 1, at: 0.40005m).Hears("58=INVALID_ORDER", "58=INVALID_ORDER");

        alice.Symbol = bob.Symbol = "FINE-27-A";
        await alice.Buys("a", 1, at: 0.4025m).Hears("150=0|44=0.4025|6=0.0000");

        await bob.Sells("s", 1, at: 40).Hears("150=F|44=40|31=40.25|6=40.25");
        await alice.Hears("150=F|31=0.4025|6=0.4025");
    }

    [Fact]
    public async Task Cancel_on_disconnect_pulls_the_keys_orders_before_the_logout()
    {
        (FixTrader alice, FixTrader colleague) = (await LogOn("alice", $"{SkipPending}|8013=Y"), await LogOn("alice", key: 1));
        await colleague.Buys("theirs", 1, at: 40).HearsAll();
        await alice.Buys("a", 1, at: 40).HearsAll();

        (await alice.Sends("35=5").HearsNext()).ShouldHave("150=4|11=a");

        await alice.IsLoggedOut();
        await colleague.Hears();
    }

    [Fact]
    public async Task Cancel_on_disconnect_also_follows_a_broken_connection()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob($"{SkipPending}|8013=Y");
        await alice.Buys("a", 1, at: 40).HearsAll();

        alice.Dispose();

        // The key is free again once its orders are gone.
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        while ((await Connect().LogsOn(LogonFields).HearsNext())[35] != "A") deadline.Token.ThrowIfCancellationRequested();
        await bob.Sells("s", 1, at: 40).Hears("150=0");
    }

    [Fact]
    public async Task Cancel_on_pause_on_the_logon_is_the_default_for_its_orders()
    {
        FixTrader alice = await LogOn("alice", $"{SkipPending}|21006=Y");
        await alice.Buys("a", 1, at: 40).Buys("stays", 1, at: 40, "21006=N").HearsAll();

        await Exchange.Server.PauseExchangeAsync();

        await alice.Hears("150=4|11=a");
    }

    [Fact]
    public async Task Without_the_ioc_cancel_report_the_last_trade_closes_the_order()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob($"{SkipPending}|21007=N");
        await bob.Sells("s1", 1, at: 40).Sells("s2", 3, at: 41).HearsAll();

        await alice.Buys("a", 10, at: 41, "59=3").Hears("150=F|39=1|151=9.00", "150=F|39=2|38=4.00|151=0.00");
        await alice.Buys("b", 10, at: 41, "59=3").Hears("150=4");
    }

    [Fact]
    public async Task The_original_quantity_can_be_kept_on_every_report()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob($"{SkipPending}|21008=Y");
        await bob.Sells("s", 4, at: 40).HearsAll();

        await alice.Buys("a", 10, at: 40).CancelsBuy("a", "b").Hears("150=F", "150=4|38=10.00|14=4.00|151=0.00");
        await alice.Buys("c", 7, at: 100).Hears("150=8|38=7.00");
    }

    [Theory]
    [InlineData("21012=Y", "150=C|39=C")]
    [InlineData("21012=N", "150=4|39=4")]
    public async Task Expiry_and_the_close_of_a_market_are_expired_only_on_request(string flag, string ending)
    {
        FixTrader alice = await LogOn("alice", $"{SkipPending}|{flag}");
        await alice.Buys("dated", 1, at: 40, ExpiresIn(TimeSpan.FromSeconds(5))).Buys("open", 1, at: 40).HearsAll();

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(5));
        await Exchange.Server.CloseMarketAsync(Market);

        await alice.Hears($"{ending}|11=dated", $"{ending}|11=open");
    }

    [Fact]
    public async Task New_can_come_before_a_trade_and_still_never_before_a_bare_cancel()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob($"{SkipPending}|21026=Y");
        await bob.Sells("s", 4, at: 40).HearsAll();

        FixReply[] reports = await alice.Buys("a", 4, at: 40).Hears("150=0|39=0|151=4.00", "150=F|39=2");
        await alice.Buys("b", 4, at: 40, "59=3").Hears("150=4");

        string command = reports[0][17].Split(';')[0];
        reports[1].ShouldHave($"17={command};1");
        await bob.Hears($"150=F|17={command};2");
    }
}

using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

public sealed class ListenerTests : FixStory
{
    private const int ReadOnlyKey = 3;

    [Theory]
    [InlineData(FixService.KalshiNR)]
    [InlineData(FixService.KalshiRT)]
    public async Task A_read_only_key_hears_every_order_of_its_member_and_no_other(FixService service)
    {
        FixTrader listener = await LogOn("alice", $"{Listener}|21005=Y", ReadOnlyKey, service);
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "");

        await alice.Buys("a", 10, at: 40, "79=1").Buys("dear", 1, at: 100).ReplacesBuy("a", "b", 8, "79=1").HearsAll();
        await bob.Sells("hit", 3, at: 40).HearsAll();
        await alice.CancelsBuy("b", "c", "79=1").HearsAll();
        await Exchange.Rest("alice").PostAsync(
            "/portfolio/orders", $$"""{ "ticker": "{{Market}}", "side": "yes", "action": "buy", "count": 1, "yes_price": 5 }""");

        FixReply[] heard = await listener.Hears(
            "150=0|44=0.4000|79=1", "150=5|11=b", "150=F|32=3.00", "150=4|11=c", "150=0|11=NONE");
        IEnumerable<string> execIds = alice.Heard
            .Where(each => each[150] != "8").Select(each => each[17]).Where(id => id is not ("" or "-1;-1"));
        Assert.Equal(execIds, heard[..4].Select(each => each[17]));
    }

    [Fact]
    public async Task A_listener_may_send_no_request_even_with_a_key_that_can_trade()
    {
        FixTrader listener = await LogOn("alice", Listener);

        await listener.Buys("a", 1, at: 40).CancelsBuy("a", "b").Sends("35=q|11=c|530=6").Sends("35=UOG|20131=1|20132=5").Hears(
            "35=j|372=D|379=a|380=6", "35=j|372=F|380=6", "35=j|372=q|380=6", "35=j|372=UOG|380=6");
    }

    [Fact]
    public async Task A_key_that_is_restricted_to_a_subaccount_reads_only_of_that()
    {
        await Exchange.Server.AddScenarioAsync("""
            { "accounts": [{ "name": "desk", "balance_dollars": "10", "subaccounts": { "1": "10" },
                "keys": [{ "type": "ed25519" }, { "type": "ed25519", "subaccount": 1 }] }] }
            """);
        (FixTrader trader, FixTrader listener) = (await LogOn("desk"), await LogOn("desk", Listener, key: 1));

        await trader.Buys("primary", 1, at: 40).Buys("first", 1, at: 40, "79=1").HearsAll();

        await listener.Hears("11=first");
        await listener.AsksForReports("21001=1;0").Hears("11=first", "35=U2|21003=1");
    }

    [Fact]
    public async Task A_listener_with_retransmission_gets_what_it_missed_and_others_go_on_hearing()
    {
        FixTrader leaver = await Begin("alice", Listener, ReadOnlyKey), stayer = await Begin("alice", Listener, key: 2);
        await leaver.Sends("35=5").IsLoggedOut();

        await (await LogOn("alice")).Buys("a", 1, at: 40).Hears("150=0");

        await Resume("alice", seqNum: 3, Listener, ReadOnlyKey).Sends("35=2|7=3|16=3").Hears("35=A|34=4", "34=3|43=Y|11=a");
        await stayer.Hears("11=a");
    }
}

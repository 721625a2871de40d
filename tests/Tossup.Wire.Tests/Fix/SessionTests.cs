using System.Text;

namespace Tossup.Wire.Tests.Fix;

public sealed class SessionTests : FixStory
{
    private const string Order = $"35=D|11=a|38=10|40=2|44=40|54=1|55={Market}";

    [Theory]
    [InlineData(Order + "|333333=test", "371=333333|372=D|373=3|58=Undefined tag received")]
    [InlineData(Order + "|112=x", "371=112|373=2")]
    [InlineData(Order + "|59=", "371=59|373=4")]
    [InlineData(Order + "|38=11", "371=38|373=13")]
    [InlineData(Order + "|x=1", "371=|373=0")]
    [InlineData(Order + "|59=6", "371=126|373=1")]
    [InlineData(Order + "|59=6|126=tomorrow", "371=126|373=6")]
    [InlineData(Order + "|59=6|126=20270230-00:00:00", "371=126|373=6")]
    [InlineData(Order + "|79=33", "371=79|373=5")]
    [InlineData(Order + "|79=-1", "371=79|373=5")]
    [InlineData(Order + "|79=99999999999999999999999", "371=79|373=5")]
    [InlineData(Order + "|526=mine", "371=526|373=6")]
    [InlineData(Order + $"|526={AlicesGroup}|20130={UnknownId}", "371=20130|373=5")]
    [InlineData(Order + "|2964=3", "371=2964|373=5")]
    [InlineData(Order + "|21006=maybe", "371=21006|373=6")]
    [InlineData(Order + "|50=seventeen-letters", "371=50|373=5")]
    [InlineData($"35=D|11=a|38=10|40=2|54=1|55={Market}", "371=44|373=1")]
    [InlineData($"35=D|11=a|38=ten|40=2|44=40|54=1|55={Market}", "371=38|373=6")]
    [InlineData($"35=D|11=a|38=10|40=2|44=40|54=5|55={Market}", "371=54|373=5")]
    [InlineData($"35=D|11=caf\u00e9|38=10|40=2|44=40|54=1|55={Market}", "371=11|373=5")]
    [InlineData($"35=G|11=b|41=a|38=10|40=2|44=40.5|54=1|55={Market}", "371=44|372=G|373=5")]
    [InlineData($"35=F|11=b|54=1|55={Market}", "371=41|372=F|373=1")]
    [InlineData("35=q|11=b|530=1", "371=55|373=1")]
    [InlineData(Order + "|43=Y", "371=122|373=1")]
    [InlineData(Order + $"|453=2|448={Customer}|452=24", "371=453|373=16")]
    [InlineData(Order + $"|453=0|448={Customer}|452=24", "371=453|373=16")]
    [InlineData(Order + "|453=1", "371=453|373=16")]
    [InlineData(Order + "|52=20261102-15:00:00", "371=52|373=13")]
    [InlineData(Order + "|0=x", "371=|373=0")]
    [InlineData(Order + "|-1=x", "371=|373=0")]
    [InlineData("35=1", "371=112|373=1")]
    [InlineData($"35=A|{LogonFields}", "372=A|373=11")]
    [InlineData("35=4|36=9", "372=4|373=11")]
    [InlineData("35=ZZ", "372=ZZ|373=11")]
    [InlineData("35=2|7=1|16=0", "372=2|373=11")]
    public async Task A_malformed_message_is_rejected_and_the_session_goes_on(string message, string reject)
    {
        FixTrader alice = await LogOn("alice", flags: "");

        await alice.Sends(message).Sends(Order).Hears($"35=3|45=2|{reject}", "150=A", "150=0");
    }

    [Fact]
    public async Task A_client_order_id_has_up_to_64_characters()
    {
        FixTrader alice = await LogOn("alice");
        string longest = "any ASCII, like #{this}".PadRight(64, '~');

        await alice.Buys(longest + "~", 1, at: 40).Buys(longest, 1, at: 40).Hears("35=3|371=11|373=5", $"150=0|11={longest}");
    }

    [Fact]
    public async Task Fields_come_in_any_order_and_habitual_tags_are_accepted()
    {
        FixTrader alice = await LogOn("alice");

        await alice
            .SendsAsWritten($"35=D|55={Market}|1128=9|50=desk-1|60=20261102-15:00:00|54=1|21=1|44=40|100=3|40=2|38=10|11=a")
            .CancelsBuy("a", "b", "38=10|60=20261102-15:00:00.123456")
            .Hears("150=0|30=", "150=4");
    }

    [Fact]
    public async Task A_message_that_only_the_exchange_sends_is_an_unsupported_type() =>
        await (await LogOn("alice")).Sends($"35=UOH|20130={AlicesGroup}").Hears("35=j|45=2|372=UOH|380=3");

    [Fact]
    public async Task Replies_keep_the_order_of_the_requests_whoever_answers_them()
    {
        FixTrader alice = await LogOn("alice");
        string[] requests =
        [
            alice.Order("a", 1, 1, 40), alice.Order("b", 1, 1, 100), alice.Order("c", 1, 1, 41), "35=UOG|20131=7",
            alice.Order("a", 1, 1, 42), "35=1|112=ping", "35=q|11=all|530=6",
        ];

        await alice.SendsBytes([.. requests.SelectMany(request => alice.Frame(request))]).Hears(
            "150=0|11=a", "150=8|11=b", "150=0|11=c", "35=3", "150=8|11=a", "35=0|112=ping", "35=r", "150=4|11=a", "150=4|11=c");
    }

    [Fact]
    public async Task Messages_may_be_split_or_glued_at_any_byte()
    {
        FixTrader alice = await LogOn("alice");

        // The reply to the first of two glued messages proves that the gateway has read up to the cut on its own.
        for (int cut = 0; ; cut++)
        {
            byte[] first = alice.Frame($"35=1|112={cut}"), second = alice.Frame(alice.Order($"o{cut}", 1, 1, 1));
            if (cut >= second.Length) return;

            (await alice.SendsBytes([.. first, .. second[..cut]]).HearsNext()).ShouldHave($"35=0|112={cut}");
            (await alice.SendsBytes(second.AsSpan(cut)).HearsNext()).ShouldHave($"150=0|11=o{cut}");
        }
    }

    [Fact]
    public async Task Thousands_of_orders_in_one_write_are_each_answered_in_turn()
    {
        FixTrader alice = await LogOn("alice");
        string[] ids = [.. Enumerable.Range(0, 3000).Select(number => $"o{number}")];

        alice.SendsBytes([.. ids.SelectMany(id => alice.Frame(alice.Order(id, 1, 1, 1)))]);

        await alice.Hears([.. ids.Select(id => $"150=0|11={id}")]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_the_session_answers_itself_keeps_its_place_among_thousands_of_orders(bool retransmits)
    {
        FixTrader alice = await (retransmits ? Begin("alice") : LogOn("alice"));
        (string Request, string Reply)[] turns =
        [
            .. Enumerable.Range(1, 3000).Select(number =>
                number % 700 == 0 ? ($"35=1|112=t{number}", $"35=0|112=t{number}")
                : number % 900 == 0 ? (Order + "|59=", "35=3|371=59")
                : (alice.Order($"o{number}", 1, 1, 1), $"150=0|11=o{number}")),
        ];

        alice.SendsBytes([.. turns.SelectMany(turn => alice.Frame(turn.Request))]);

        await alice.Hears([.. turns.Select(turn => turn.Reply)]);
    }

    [Theory]
    [InlineData("44=40", "44=41")]
    [InlineData("\u00019=", "\u00019=1")]
    [InlineData("38=10", "38=100")]
    [InlineData("\u00019=", "\u00019=x")]
    [InlineData("8=FIXT.1.1", "GET / HTTP/1.1")]
    public async Task A_garbled_message_is_ignored_and_uses_no_sequence_number(string sound, string damaged)
    {
        FixTrader alice = await LogOn("alice");
        byte[] order = alice.Frame(Order);
        string garbled = Encoding.ASCII.GetString(order).Replace(sound, damaged, StringComparison.Ordinal);

        await alice.SendsBytes([.. Encoding.ASCII.GetBytes(garbled), .. order]).Hears("150=0|38=10.00|44=40");
    }

    [Fact]
    public async Task A_message_over_64_kb_ends_only_its_own_session()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();

        await alice.Sends($"35=0|112={new string('x', 65_000)}").Hears();
        await alice.SendsBytes("8=FIXT.1.1\u00019=65536\u000135=D\u0001"u8).IsLoggedOut("64 KB");
        await bob.Buys("a", 1, at: 40).Hears("150=0");
    }

    [Theory]
    [InlineData(1, "MsgSeqNum too low, expecting 2 but received 1")]
    [InlineData(3, "MsgSeqNum too high, expecting 2 but received 3")]
    public async Task A_message_out_of_sequence_ends_the_session(int seqNum, string cause)
    {
        FixTrader alice = await LogOn("alice");
        alice.NextSeqNum = seqNum;

        await alice.Sends(Order).IsLoggedOut(cause);
    }

    [Fact]
    public async Task A_possible_duplicate_of_an_earlier_message_is_ignored()
    {
        FixTrader alice = await LogOn("alice");

        await alice.Sends(Order).Resends(2, Order).Hears("150=0");
    }

    [Fact]
    public async Task A_stale_sending_time_is_rejected()
    {
        FixTrader alice = await LogOn("alice");

        await alice.SendsBytes(alice.Frame(Order, time: "20230809-12:34:56.789")).Hears("35=3|371=52|373=10");
    }

    [Fact, InProcess]
    public async Task Every_kind_of_request_is_told_when_the_exchange_is_unavailable()
    {
        FixTrader alice = await LogOn("alice");
        const string Unavailable = "58=EXCHANGE_UNAVAILABLE";

        await Exchange.Venue.DisposeAsync();

        await alice.Sends(Order).CancelsBuy("a", "b").Sends("35=q|11=c|530=6").Sends("35=UOG|20131=1|20132=5").Hears(
            $"150=8|103=99|{Unavailable}", $"35=9|102=99|{Unavailable}", $"35=r|{Unavailable}", $"35=j|380=4|{Unavailable}");
    }

    [Fact]
    public async Task A_server_that_stops_cancels_guarded_orders_and_logs_its_clients_out()
    {
        FixTrader alice = await LogOn("alice", $"{SkipPending}|8013=Y");
        await alice.Sends(Order).Hears("150=0");

        await Exchange.Server.DisposeAsync();

        (await alice.HearsNext()).ShouldHave("150=4|11=a");
        await alice.IsLoggedOut("Service shutting down");
    }

    [Fact]
    public async Task A_changed_comp_id_is_rejected_and_ends_the_session()
    {
        FixTrader alice = await LogOn("alice");
        alice.SenderCompID = Exchange.Key("bob").Id;

        (await alice.Sends(Order).HearsNext()).ShouldHave("35=3|371=49|373=9");
        await alice.IsLoggedOut("CompID problem");
    }
}

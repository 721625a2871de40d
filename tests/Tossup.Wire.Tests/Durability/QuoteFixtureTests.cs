using Tossup.Fix;
using Tossup.Fix.Recovery;
using Tossup.Fix.Reports;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Quotes;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Durability;

/// <summary>
/// In 2026-11, Maya's operators placed orders, her back office was on KalshiPT, and she accepted a quote of Tom's that has
/// yet to execute. The house kept one market alive.
/// </summary>
public sealed class QuoteFixtureTests() : FixtureStory("format-1-quotes", "2026-11")
{
    private const string AgreedQuote = "00000000-0000-4000-8000-000000000002";

    [Fact, InProcess]
    public async Task The_confirmed_quote_executes_and_the_house_goes_on_trading()
    {
        Assert.Equal(
            ["confirmed", "cancelled"], (await ReadAsync("tom-key", Negotiating.QuotesMade)).Column("quotes", "status"));
        long volume = await TideVolume();

        await Exchange.Waits(2 * 3600);

        Assert.Equal(
            ["HIGHNY-23DEC31 20.00 0.4500", "DONE-27 10.00 0.5000"],
            await ListAsync("maya-key", "fills", "ticker", "count_fp", "yes_price_dollars"));
        Assert.InRange(volume, 1, await TideVolume() - 1);

        Task<long> TideVolume() => Exchange.MarketAsync("TIDE-27", market => market.Tape.Volume.WholeContracts);
    }

    [Fact]
    public async Task The_queue_an_orders_operator_and_a_transfers_client_id_are_remembered()
    {
        using FixTrader maya = Resume("maya-key", FixService.KalshiRT, seqNum: 14, "21011=Y");
        await maya.Hears("35=A");
        var overRest = new RestClient(Exchange, Key("maya-key"));

        await new RestClient(Exchange, Key("tom-key")).Asks(6, at: 0.40m);

        await maya.Hears("150=F|11=second|32=5.00|448=", "150=F|11=grown|32=1.00|448=ann|452=12");
        await overRest.PostAsync("/portfolio/intra_exchange_instance_transfer", """
            { "source": "event_contract", "destination": "event_contract", "amount": 250000, "destination_exchange_shard": 1,
              "client_transfer_id": "00000000-0000-4000-8000-000000000009" }
            """).ShouldFail(409, "transfer_already_applied");
        await overRest.GetAsync("/portfolio/balance?exchange_index=1").ShouldShow("""{ "balance": 2500 }""");
    }

    [Fact]
    public async Task Both_stored_sessions_resend_their_messages_under_their_numbers()
    {
        using FixTrader maya = Resume("maya-key", FixService.KalshiRT, seqNum: 14);
        using FixTrader office = Resume("back-office", FixService.KalshiPT, seqNum: 6);

        await maya.Sends("35=2|7=2|16=14").Hears(
            "34=16|35=A",
            "34=2|150=0|11=first|448=ann",
            "34=3|150=0|11=second|448=",
            "34=4|150=5|39=5|11=grown|448=joe",
            "34=5|150=8|11=lost|58=EXCHANGE_UNAVAILABLE",
            "34=6|150=4|11=found|448=joe",
            "34=7|150=F|11=done|715=20261102",
            "34=8|35=b|131=dropped",
            "34=9|35=S|132=0.4400|133=0.5500",
            "34=10|35=UB|131=dropped|21013=0",
            "34=11|35=b|131=agreed",
            $"34=12|35=S|117={AgreedQuote}|135=20.00",
            $"34=13|35=UC|21025=0|21024={AgreedQuote}",
            $"34=14|35=UC|21025=0|21024={AgreedQuote}");
        await office.Sends("35=2|7=2|16=4").Hears(
            "34=7|35=A", "34=2|35=j|372=D", "34=3|35=4|36=4", "34=4|35=UMS|55=DONE-27|704=10.00|1704=10.0000");
    }

    [Fact]
    public async Task Every_layout_of_a_fix_note_is_in_some_fixture()
    {
        HashSet<string> found = [];

        // No gateway wrote the folder format-1, and its notes are random bytes.
        foreach (string fixture in Directory.GetDirectories(Checkout.PathOf("tests/fixtures"), "format-*-*"))
        {
            using TemporaryFolder copy = CopyOf(Path.GetFileName(fixture));
            await using var venue = TradingVenue.Open(new VenueOptions
            {
                DataFolder = copy.Path,
                ManualClock = true,
                Dialect = Dialect.November2026,
                IsSandbox = !fixture.EndsWith("-venue", StringComparison.Ordinal),
            });
            using JournalReader journal = venue.ReadJournalAfter(0);
            while (journal.TryRead(out RecordBatch batch))
            {
                foreach (JournalRecord record in batch) found.UnionWith(LayoutsOf(record.Note));
            }
        }

        string[] known =
        [
            .. Enum.GetNames<RequestKind>(), "KalshiNR", "KalshiRT", "lost reply", "operator", "refused", "charter",
            .. Enum.GetNames<SessionNoteKind>().SelectMany(kind => new[] { kind, $"{kind} on KalshiPT" }),
        ];
        Assert.Equal(known.Order(), found.Order());
    }

    private static List<string> LayoutsOf(ReadOnlySpan<byte> note)
    {
        if (note.SequenceEqual("Venue"u8)) return ["charter"];
        if (SessionNote.TryRead(note, out SessionNote kept))
        {
            return [kept.Session.IsPostTrade ? $"{kept.Kind} on KalshiPT" : $"{kept.Kind}"];
        }

        if (!Request.TryRead(ref note, out Request request)) return note.IsEmpty ? [] : [$"unknown layout {note[0]}"];

        List<string> layouts = [$"{request.Kind}", $"{request.Service}"];
        if (request.IsReplyLost) layouts.Add("lost reply");
        if (!request.Operator.IsEmpty) layouts.Add("operator");
        if (!request.RefusalText.IsEmpty) layouts.Add("refused");
        return layouts;
    }
}

using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Settlement;

/// <summary>The MarketSettlementReports of one market for one session, with a party for each account that it covers.</summary>
internal static class SettlementReports
{
    // Stored sessions number their messages by counting them, so this can never change.
    private const int PartiesPerPage = 100;
    private const int CentDecimals = 2;

    /// <param name="first">The index of the market's first payout to the session's member.</param>
    public static void Write(FixWriter writer, in JournalRecord record, int first, SessionTerms terms, VenueDirectory directory)
    {
        var lead = (PositionSettled)record.Events[first].Notice!;
        List<(int Index, PositionSettled Payout)> parties = [];
        for (int index = first; index < record.Events.Count; index++)
        {
            if (record.Events[index].Notice is not PositionSettled payout || payout.Market != lead.Market) continue;
            if (terms.Covers(directory[payout.Account])) parties.Add((index, payout));
        }

        MarketListing market = directory[lead.Market];
        (int Index, PositionSettled Payout)[][] pages = [.. parties.Chunk(PartiesPerPage)];
        foreach ((int Index, PositionSettled Payout)[] page in pages)
        {
            var id = new ExecId(record.Sequence, page[0].Index, market.Shard);
            id.WriteTo(writer.Begin(Messages.MarketSettlementReport), Tag.MarketSettlementReportID);
            writer
                .Add(Tag.Symbol, market.Ticker)
                .Add(Tag.ClearingBusinessDate, NewYork.DateAt(record.Time))
                .Add(Tag.TotNumMarketSettlementReports, pages.Length)
                .Add(Tag.MarketResult, WordFor(lead.Result))
                .AddDecimal(Tag.SettlementPrice, lead.Value.Centicents, CentDecimals, CentDecimals)
                .Add(Tag.NoMarketSettlementPartyIDs, page.Length);
            foreach ((_, PositionSettled payout) in page) AddParty(writer, payout, directory);
            writer.Add(Tag.LastFragment, page == pages[^1]).End();
        }
    }

    private static void AddParty(FixWriter writer, PositionSettled payout, VenueDirectory directory)
    {
        AccountName account = directory[payout.Account];
        writer
            .Add(Tag.MarketSettlementPartyID, account.Customer ?? directory.Ids.Of(account.Member).ToString())
            .Add(Tag.MarketSettlementPartyRole, (long)PartyRole.CustomerAccount)
            .AddPosition(payout.Position.Net)
            .AddCollateralChange(payout.Payout, "PAYOUT"u8)
            .AddFee(payout.Fee);
    }

    private static ReadOnlySpan<byte> WordFor(MarketResult result) => result switch
    {
        MarketResult.Yes => "yes"u8,
        MarketResult.No => "no"u8,
        _ => "scalar"u8,
    };
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The market_positions channel. It follows a member's positions only while that member subscribes.</summary>
internal sealed class PositionFeed(Hub hub)
{
    private readonly Dictionary<MemberId, Dictionary<(AccountId, MarketId), PositionTotals>> _watched = [];

    public void Start(MemberId member, StateCopy state) => _watched[member] = state.Positions;

    public void ForgetIfUnwatched(MemberId member)
    {
        if (!hub.Audience.Has(Channel.Positions, member)) _watched.Remove(member);
    }

    public void Publish(JournalRecord record)
    {
        if (_watched.Count == 0) return;

        foreach (Event happened in record.Events)
        {
            if (happened.Kind == EventKind.OrderFilled && Of(happened.Filled.Order.Account) is { } traded)
            {
                (AccountId account, MarketId market) = (happened.Filled.Order.Account, happened.Filled.Order.Market);
                PositionTotals after = traded.GetValueOrDefault((account, market)).With(happened.Filled.Fill, record.Time);
                Send(account, market, traded[(account, market)] = after);
            }
            else if (happened.Notice is PositionSettled { Position.Net.IsZero: false } settled && Of(settled.Account) is { } held)
            {
                held.Remove((settled.Account, settled.Market));
                var flat = Holding.Settled(new(record.Sequence, record.Time, settled), hub.Directory);
                Send(settled.Account, settled.Market, flat.Totals);
            }
        }
    }

    private Dictionary<(AccountId, MarketId), PositionTotals>? Of(AccountId account) =>
        _watched.GetValueOrDefault(hub.Directory[account].Member);

    private void Send(AccountId account, MarketId market, in PositionTotals totals)
    {
        (AccountName owner, string ticker) = (hub.Directory[account], hub.Directory[market].Ticker);

        // The open contracts' share of the fees on all that were traded.
        var openFees = new Money((long)((Int128)totals.Fees.Micros * totals.Net.Magnitude.Hundredths / totals.Volume.Hundredths));

        KalshiWriter json = hub.Frames.Start("market_position");
        json.Id("user_id", hub.Directory.Ids.Of(owner.Member));
        json.Text("market_ticker", ticker);
        json.CountPair("position", totals.Net);
        WriteAmount(json, "position_cost", totals.Cost);
        WriteAmount(json, "realized_pnl", totals.RealizedProfit);
        WriteAmount(json, "fees_paid", totals.Fees);
        WriteAmount(json, "position_fee_cost", openFees);
        json.CountPair("volume", totals.Volume);
        hub.Frames.WriteSubaccount(owner);
        hub.Audience.Publish(Channel.Positions, owner, ticker, hub.Frames.Finish());
    }

    /// <summary>On this channel alone, the retired integers are in hundredths of a cent.</summary>
    private static void WriteAmount(KalshiWriter json, string stem, Money amount)
    {
        json.Retired?.Integer(stem, amount.Micros / Money.Centicent.Micros);
        json.Dollars(stem + "_dollars", amount);
    }
}

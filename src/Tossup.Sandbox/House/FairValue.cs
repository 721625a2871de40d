using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>What the house takes living markets to be worth. Its quotes in a netting event never contradict each other.</summary>
internal sealed class FairValue(Luck seed)
{
    private readonly Dictionary<string, LivingTerms?> _termsByBrief = [];

    public LivingTerms? TermsOf(Market market)
    {
        if (market.HouseBrief is not string brief) return null;
        return _termsByBrief.TryGetValue(brief, out LivingTerms? terms) ? terms : _termsByBrief[brief] = LivingTerms.Of(market);
    }

    /// <summary>Markets on strikes of one quantity share their luck, so they move and settle together.</summary>
    public Luck FortuneOf(Market market) => seed.For("fortune").For(
        market.Event.Listing.Netting == NettingType.Directional ? market.Event.Listing.Ticker : market.Listing.Ticker);

    public Price Of(Market market, LivingTerms terms, Transaction turn)
    {
        double odds = OddsOf(market, terms, turn.Now), alone = odds / (odds + 1 - Dollars(terms.Fair));
        double dollars = market.Event.Listing.Netting switch
        {
            NettingType.MutuallyExclusive => AmongRivals(market, odds, turn),
            NettingType.Directional => BetweenStrikes(market, alone, turn),
            _ => alone,
        };
        return Price.FromCenticents((long)Math.Round(Math.Clamp(dollars, 0, 1) * Price.CenticentsPerDollar));
    }

    private static double Dollars(Price price) => price.Centicents / (double)Price.CenticentsPerDollar;

    /// <summary>What the house is committed to in a market: its result, or else its best quote on one side.</summary>
    private static double? Committed(Market market, Side side, Transaction turn) =>
        (market.Phase.Result == MarketResult.None ? new HouseBook(turn, market).Best(side) : market.Phase.Value) is Price price
            ? Dollars(price)
            : null;

    /// <summary>
    /// A market is worth no more than any with a lower strike is offered at, and no less than a higher one is bid.
    /// </summary>
    private static double BetweenStrikes(Market market, double dollars, Transaction turn)
    {
        foreach (Market other in market.Event.Markets.Where(other => other != market))
        {
            bool isLower = (other.Listing.Strike, other.Id.Number).CompareTo((market.Listing.Strike, market.Id.Number)) < 0;
            dollars = isLower
                ? Math.Min(dollars, Committed(other, Side.Sell, turn) ?? 1)
                : Math.Max(dollars, Committed(other, Side.Buy, turn) ?? 0);
        }

        return dollars;
    }

    /// <summary>Living markets share what the others leave of $1, with "none of them" as one more rival.</summary>
    private double AmongRivals(Market market, double odds, Transaction turn)
    {
        (double allOdds, double listed, double taken, double bids) = (0, 0, 0, 0);
        foreach (Market rival in market.Event.Markets)
        {
            LivingTerms? terms = TermsOf(rival);
            double bid = rival == market ? 0 : Committed(rival, Side.Buy, turn) ?? 0;
            (listed, bids) = (listed + (terms is null ? bid : Dollars(terms.Fair)), bids + bid);
            if (terms is null || rival.Phase.Result != MarketResult.None) taken += bid;
            else allOdds += OddsOf(rival, terms, turn.Now);
        }

        return Math.Min((1 - taken) * odds / (allOdds + Math.Max(0, 1 - listed)), 1 - bids);
    }

    // The drift is in log odds, where a step of 4 x moves 50 cents by x, and no step can leave the range of prices.
    private double OddsOf(Market market, LivingTerms terms, Timestamp now)
    {
        Luck path = FortuneOf(market);
        double drift = path.PathAt(now.UnixMicros) - path.PathAt(terms.Since.UnixMicros);
        return Dollars(terms.Fair) * Math.Exp(4 * Dollars(terms.Volatility) * drift);
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The house's makers and takers in one market. Each move follows from the seed, the time and the book alone.</summary>
internal sealed class LivingMarket(Market market, LivingTerms terms, FairValue values, Luck seed)
{
    /// <summary>While a clock jumps, this many turns before it lands are all taken. Earlier ones thin out.</summary>
    private const int TurnsInFull = 120;

    private const double ChanceOfSecondThoughts = 0.3;
    private const double ChanceOfClosing = 0.1;

    private readonly Luck _luck = seed.For(market.Listing.Ticker);

    public MarketId Id => market.Id;

    private bool AwaitsResult => market.Phase.Status == MarketStatus.Closed && market.Phase.ClosesAt == terms.DeterminesAt;

    /// <summary>Quotes in those of these markets that are living and were listed with no book.</summary>
    public static void OpenBooks(Transaction turn, IEnumerable<Market> markets)
    {
        var seed = new Luck(turn.State.Ids.Salt);
        var values = new FairValue(seed);
        foreach (Market market in markets)
        {
            var book = new HouseBook(turn, market);
            if (values.TermsOf(market) is LivingTerms terms && book is { IsTrading: true, IsEmpty: true })
            {
                new LivingMarket(market, terms, values, seed).Quote(book, values.Of(market, terms, turn), turn.Now);
            }
        }
    }

    /// <summary>Each interval has one turn, at a random moment of it. Null if the house has no more to do here.</summary>
    public Timestamp? TurnAfter(Timestamp now, Timestamp horizon)
    {
        if (market.HouseBrief is null or HouseBook.SetByHand) return null;
        if (market.Phase.Status >= MarketStatus.Closed) return AwaitsResult ? now : null;

        long toGo = horizon.UnixMicros - now.UnixMicros;
        long skipped = toGo > TurnsInFull * terms.IntervalMicros ? toGo / 8 : 0;
        long after = Math.Max(now.UnixMicros + skipped, terms.Since.UnixMicros);
        long interval = after / terms.IntervalMicros;
        long turn = TurnIn(interval) > after ? TurnIn(interval) : TurnIn(interval + 1);
        return Timestamp.Min(new Timestamp(turn), market.Phase.ClosesAt);
    }

    public void TakeTurn(Transaction turn)
    {
        if (values.TermsOf(market) is null) return;

        var book = new HouseBook(turn, market);
        if (AwaitsResult)
        {
            Determine(turn);
        }
        else if (book.IsTrading)
        {
            Quote(book, values.Of(market, terms, turn), turn.Now);
            Take(book, _luck.For("taker").For(turn.Now.UnixMicros));
        }
    }

    private long TurnIn(long interval) =>
        interval * terms.IntervalMicros + (long)(_luck.For(interval).Fraction * terms.IntervalMicros);

    /// <summary>
    /// Orders that are still well placed stay, so whoever joined behind them moves up only as they trade or leave.
    /// </summary>
    private void Quote(HouseBook book, Price fair, Timestamp now)
    {
        Luck luck = _luck.For("maker").For(now.UnixMicros);
        (Side Side, Price[] Prices)[] ladders = [(Side.Buy, Ladder(Side.Buy, fair)), (Side.Sell, Ladder(Side.Sell, fair))];

        // Both sides withdraw first, or a new quote would trade with a stale one.
        foreach ((Side side, Price[] prices) in ladders)
        {
            OrderState[] orders = book.Orders(side);
            Luck whim = luck.For((long)side);
            int withdrawn = whim.Fraction < ChanceOfSecondThoughts ? whim.For(0).Below(orders.Length) : -1;
            foreach ((int index, OrderState order) in orders.Index())
            {
                if (index == withdrawn || !prices.Contains(order.Price)) book.Cancel(order);
            }
        }

        foreach ((Side side, Price[] prices) in ladders)
        {
            foreach (Price price in prices.Where(price => HouseBook.Total(book.Orders(side, price)) < Share(0.5)))
            {
                book.Rest(new HouseQuote(side, price, Share(0.5 + luck.For((long)side).For(price.Centicents).Fraction)));
            }
        }
    }

    /// <summary>Most takers are small. None pays more than the house's second level, so a far-off order is left alone.</summary>
    private void Take(HouseBook book, Luck luck)
    {
        Side side = luck.For(0).Fraction < 0.5 ? Side.Buy : Side.Sell;
        if (luck.Below(100) >= terms.TakerPercent || book.Best(side.Opposite()) is not Price best) return;

        Price limit = market.Listing.Grid.Behind(side.Opposite(), best) ?? best;
        Quantity size = Share(-0.4 * Math.Log(1 - luck.For(1).Fraction));
        book.Take(new HouseQuote(side, limit, size), closes: luck.For(2).Fraction < ChanceOfClosing);
    }

    private Price[] Ladder(Side side, Price fair)
    {
        List<Price> prices = [];
        int paysUnder = Math.Max(0, side.Pays(fair).Centicents - Math.Max(0, terms.Spread.Centicents / 2 - 1));
        Price edge = side.Pays(Price.FromCenticents(paysUnder));
        while (prices.Count < terms.Levels && market.Listing.Grid.Behind(side, edge) is Price next) prices.Add(edge = next);
        return [.. prices];
    }

    private Quantity Share(double ofSize) => Quantity.FromContracts((long)(terms.Size.WholeContracts * ofSize) + 1);

    /// <summary>YES is as likely as the fair value says, unless the event's other results rule one of the two out.</summary>
    private void Determine(Transaction turn)
    {
        int draw = values.FortuneOf(market).For("result").Below(Price.CenticentsPerDollar);
        bool isYes = draw < values.Of(market, terms, turn).Centicents;
        MarketResult[] results = isYes ? [MarketResult.Yes, MarketResult.No] : [MarketResult.No, MarketResult.Yes];
        if (results.Any(result => turn.Execute(new DetermineMarket(market.Id, result)).Rejection == Rejection.None)) return;

        // Scalar results beside it can rule out both. Then it is the operator's to decide.
        turn.Execute(new BriefHouse(market.Id, Brief: null));
    }
}

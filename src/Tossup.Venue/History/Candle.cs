namespace Tossup.Venue;

/// <summary>How a YES price moved over a period.</summary>
public readonly record struct PriceBar(Price Open, Price High, Price Low, Price Close)
{
    public static PriceBar Flat(Price price) => new(price, price, price, price);

    /// <summary>This period and the next, as one.</summary>
    public PriceBar Then(PriceBar next) =>
        new(Open, next.High > High ? next.High : High, next.Low < Low ? next.Low : Low, next.Close);
}

/// <summary>One period of a market, which includes its end. No bid counts as $0, and no ask as $1.</summary>
/// <param name="Trades">Null if nothing traded.</param>
/// <param name="Turnover">The sum of YES price times quantity over the trades.</param>
/// <param name="PreviousPrice">That of the last trade before the period, if there was one.</param>
public sealed record Candle(
    Timestamp End, PriceBar Bid, PriceBar Ask, PriceBar? Trades,
    Quantity Volume, Money Turnover, Quantity OpenInterest, Price? PreviousPrice)
{
    public Price? LastPrice => Trades?.Close ?? PreviousPrice;

    /// <summary>A later period in which nothing has happened.</summary>
    public Candle CarriedTo(Timestamp end) =>
        new(end, PriceBar.Flat(Bid.Close), PriceBar.Flat(Ask.Close),
            Trades: null, Quantity.Zero, Money.Zero, OpenInterest, LastPrice);

    /// <summary>This period and the next, as one.</summary>
    public Candle Then(Candle next) => new(
        next.End, Bid.Then(next.Bid), Ask.Then(next.Ask), next.Trades is PriceBar later ? Trades?.Then(later) ?? later : Trades,
        Volume + next.Volume, Turnover + next.Turnover, next.OpenInterest, PreviousPrice);

    internal Packer WriteTo(Packer to)
    {
        Put(Put(to.Put(End), Bid), Ask).Put(Trades is not null);
        if (Trades is PriceBar trades) Put(to, trades);
        return to.Put(Volume).Put(Turnover).Put(OpenInterest).PutOptional(PreviousPrice?.Centicents);
    }

    internal static Candle Read(Unpacker from) => new(
        from.Time(), Bar(from), Bar(from), from.Bool() ? Bar(from) : null, from.Quantity(), from.Money(), from.Quantity(),
        from.Bool() ? from.Price() : null);

    private static Packer Put(Packer to, PriceBar bar) => to.Put(bar.Open).Put(bar.High).Put(bar.Low).Put(bar.Close);

    private static PriceBar Bar(Unpacker from) => new(from.Price(), from.Price(), from.Price(), from.Price());
}

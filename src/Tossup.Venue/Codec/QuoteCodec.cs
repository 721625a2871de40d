namespace Tossup.Venue;

/// <summary>The stored form of requests for quote, and of quotes. Each writer stands beside its reader.</summary>
internal static class QuoteCodec
{
    public static Packer Put(this Packer to, Rfq rfq) => to
        .Put(rfq.Terms).Put((byte)rfq.Stage).Put(rfq.UpdatedAt).Put(rfq.DueAt).Put((byte)rfq.Ending).Put(rfq.MakerOrder.Number);

    public static Rfq Rfq(this Unpacker from) => new(from.RfqTerms(), (RfqStage)from.Byte(), from.Time(), from.Time())
    {
        Ending = (Ending)from.Byte(),
        MakerOrder = new OrderId(from.Int64()),
    };

    public static Packer Put(this Packer to, Quote quote) => to
        .Put(quote.Id).Put(quote.Number).Put(quote.Request).Put(quote.Account.Number).Put(quote.Session.Number)
        .Put(quote.Yes).Put(quote.No).Put(quote.CreatedAt).Put(quote.RestsRemainder).Put(quote.IsPostOnly)
        .Put((byte)quote.Status).Put(quote.UpdatedAt).Put(quote.Acceptance).Put(quote.ConfirmedAt).Put((byte)quote.Ending)
        .Put(quote.MakerOrder.Number).Put(quote.RequesterOrder.Number);

    public static Quote Quote(this Unpacker from) =>
        new(from.Uuid(), from.Int64(), from.RfqTerms(), new(from.Int32()), new(from.Int32()), from.Bid(), from.Bid(), from.Time())
        {
            RestsRemainder = from.Bool(),
            IsPostOnly = from.Bool(),
            Status = (QuoteStatus)from.Byte(),
            UpdatedAt = from.Time(),
            Acceptance = from.Acceptance(),
            ConfirmedAt = from.Time(),
            Ending = (Ending)from.Byte(),
            MakerOrder = new OrderId(from.Int64()),
            RequesterOrder = new OrderId(from.Int64()),
        };

    private static Packer Put(this Packer to, RfqTerms terms) => to
        .Put(terms.Number).Put(terms.Account.Number).Put(terms.Market.Number).Put(terms.Session.Number).Put(terms.ClientId)
        .Put(terms.Quantity).Put(terms.TargetCost).Put((byte)terms.Options).Put(terms.CreatedAt);

    private static RfqTerms RfqTerms(this Unpacker from) => new(
        from.Int64(), new(from.Int32()), new(from.Int32()), new(from.Int32()), from.ClientId(),
        from.Quantity(), from.Money(), (RfqOptions)from.Byte(), from.Time());

    private static Packer Put(this Packer to, QuoteBid bid) => to.Put(bid.Price).Put(bid.Quantity).Put(bid.Rank);

    private static QuoteBid Bid(this Unpacker from) => new(from.Price(), from.Quantity(), from.Int64());

    private static Packer Put(this Packer to, Acceptance? it) => it is null ? to.Put(false) : to
        .Put(true).Put((byte)it.MakerSide).Put(it.Quantity).Put(it.Session.Number).Put(it.ClientId).Put(it.IsOrder).Put(it.At);

    private static Acceptance? Acceptance(this Unpacker from) => from.Bool()
        ? new((Side)from.Byte(), from.Quantity(), new(from.Int32()), from.ClientId(), from.Bool(), from.Time())
        : null;
}

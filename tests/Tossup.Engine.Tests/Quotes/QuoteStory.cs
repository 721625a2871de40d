namespace Tossup.Engine.Tests;

/// <summary>Maya asks for quotes, and Tom and Ida give them.</summary>
public abstract class QuoteStory : Story
{
    protected const Side YesBid = Side.Buy;
    protected const Side NoBid = Side.Sell;

    protected QuoteStory(Rulebook rules)
        : base(rules) => Ida = Admits("ida", dollars: 100);

    protected Trader Ida { get; }

    protected Guid Asks(decimal count = 10, RfqOptions options = default, MarketId? market = null) =>
        Asks(new RequestQuotes(Maya.Ref, market ?? Rain, Contracts(count)) { Options = options });

    protected Guid Asks(RequestQuotes request)
    {
        Outcome made = Exchange.Run(request);
        made.ShouldSucceed();
        return Exchange.State.Ids.Of(made.Notices<RfqChanged>().Last().Rfq.Terms);
    }

    protected static OfferQuote Offer(Trader maker, Guid rfq, decimal yes = 0.40m, decimal no = 0.55m) =>
        new(maker.Ref, rfq, PriceOf(yes), PriceOf(no));

    protected Quote Quotes(Trader maker, Guid rfq, decimal yes = 0.40m, decimal no = 0.55m) => Quotes(Offer(maker, rfq, yes, no));

    protected Quote Quotes(OfferQuote offer)
    {
        Outcome made = Exchange.Run(offer);
        made.ShouldSucceed();
        return made.Notices<QuoteChanged>().Last().Quote;
    }

    protected AcceptQuote Acceptance(Quote quote, Side side = NoBid) => new(new QuoteRef(Maya.Ref, quote.Id), side);

    protected Outcome Accepts(Quote quote, Side side = NoBid) => Exchange.Run(Acceptance(quote, side));

    protected Outcome Confirms(Quote quote) => Exchange.Run(new ConfirmQuote(OfMaker(quote)));

    protected Outcome Withdraws(Quote quote) => Exchange.Run(new WithdrawQuote(OfMaker(quote)));

    protected Quote Agrees(Quote quote, Side side = NoBid)
    {
        Accepts(quote, side).ShouldSucceed();
        Confirms(quote).ShouldSucceed();
        return quote;
    }

    protected Quote Now(Quote quote) => Exchange.State.Rfqs.Find(OfMaker(quote))!;

    protected Rfq Now(Guid rfq) => Exchange.State.Rfqs.Find(rfq)!;

    protected decimal Holding(Trader trader) => trader.PositionIn(Rain).Net.ToDecimal();

    private QuoteRef OfMaker(Quote quote) => new(Exchange.State.Members[quote.Account].Name.Reference, quote.Id);
}

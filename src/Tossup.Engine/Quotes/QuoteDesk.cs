namespace Tossup.Engine;

/// <summary>Takes a quote from its offer to its confirmation.</summary>
internal sealed class QuoteDesk(ExchangeState state, Recorder recorder, Rulebook rules, QuoteClerk clerk, QuoteCosts costs)
{
    private readonly OrderFinder _orders = new(state, recorder, rules);

    private RfqRegistry Rfqs => state.Rfqs;
    private QuoteRules Rules => rules.Quotes;

    public Rejection Offer(OfferQuote offer)
    {
        if (Rfqs.Find(offer.Rfq) is not Rfq rfq) return Rejection.RfqNotFound;
        if (rfq.Stage > RfqStage.Accepted) return Rejection.RfqClosed;

        Market market = state.Markets[rfq.Terms.Market];
        Rejection refused = state.Members.Resolve(offer.Account, market.Listing.Shard, out Account account);
        if (refused == Rejection.None) refused = clerk.Halt(market);
        if (refused == Rejection.None) refused = CheckTerms(offer, rfq, account, market);
        if (refused != Rejection.None) return refused;

        Quote? earlier = Array.Find(Rfqs.LiveQuotesOf(rfq), quote => quote.Account == account.Id);
        if (earlier?.Status == QuoteStatus.Accepted) return Rejection.QuoteExpired;

        Quote quote = Draft(offer, rfq.Terms, account, earlier);
        if (quote.Yes == default && quote.No == default) return Rejection.InvalidRfqSize;

        refused = costs.CheckMaker(quote, Side.Buy, quote.Yes.Quantity);
        if (refused == Rejection.None) refused = costs.CheckMaker(quote, Side.Sell, quote.No.Quantity);
        if (refused != Rejection.None) return refused;

        clerk.Add(quote, replaced: earlier);
        return Rejection.None;
    }

    /// <summary>The house bids what its best orders do. With none, the offer is refused and leaves no trace.</summary>
    public void OfferForHouse(Rfq rfq)
    {
        Market market = state.Markets[rfq.Terms.Market];
        Offer(new OfferQuote(new AccountRef(Member.House), state.Ids.Of(rfq.Terms), BidOn(Side.Buy), BidOn(Side.Sell)));

        Price BidOn(Side side) => market.Book[side].Levels
            .Where(level => level.Orders.Any(order => order.Account.Member.IsHouse))
            .Select(level => Price.FromCenticents(side.Pays(level.Price).Centicents / Rules.Tick * Rules.Tick))
            .FirstOrDefault(bid => Rules.Allows(market, side, bid));
    }

    public Rejection Withdraw(WithdrawQuote request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;
        if (FindOwn(request.Quote) is not Quote quote) return Rejection.QuoteNotFound;
        if (quote.Status > QuoteStatus.Accepted) return Rejection.QuoteExpired;

        clerk.Cancel(quote, Ending.Withdrawn);
        return Rejection.None;
    }

    public Rejection Accept(AcceptQuote request)
    {
        Quote? named = Rfqs.Find(request.Quote);
        if (named is null || !Rfqs.Owns(request.Quote.Account, named.Request.Account)) return Rejection.QuoteNotFound;
        if (AlreadyTakenBy(request, named) is Quote taken)
        {
            recorder.Record(new AcceptanceRepeated(taken.Id));
            return Rejection.None;
        }

        if (named.Status != QuoteStatus.Open || Rfqs.Of(named).Stage != RfqStage.Open) return Rejection.QuoteExpired;

        (Rfq rfq, Market market, Side side) = (Rfqs.Of(named), state.Markets[named.Request.Market], request.MakerSide);
        if (clerk.Halt(market) is not Rejection.None and Rejection halted) return halted;
        if (named.BidOn(side) == default) return Rejection.SideNotQuoted;
        if (request.Order is (MarketId stated, Price limit))
        {
            if (stated != market.Id) return Rejection.QuoteMarketMismatch;
            if (named.BidOn(side).Price < side.Pays(limit)) return Rejection.QuoteBeyondLimit;
        }

        Quote quote = Choose(request, named, rfq);
        Quantity offered = quote.BidOn(side).Quantity, quantity = request.Quantity ?? offered;
        if (quantity <= Quantity.Zero || quantity > offered || !market.Listing.Trades(quantity)) return Rejection.InvalidRfqSize;
        ClientIdScope scope = request.Order is null ? ClientIdScope.Account : ClientIdScope.Member;
        if (_orders.IsTaken(state.Members[rfq.Terms.Account], request.ClientId, scope)) return Rejection.DuplicateClientOrderId;
        if (costs.CheckRequester(quote, side, quantity) is not Rejection.None and Rejection refused) return refused;

        var acceptance = new Acceptance(side, quantity, request.Session, request.ClientId, request.Order is not null, state.Now);
        quote = clerk.Move(quote with { Acceptance = acceptance }, QuoteStatus.Accepted);
        clerk.Move(rfq, RfqStage.Accepted, Rules.ConfirmationWindow(market));
        if (state.Members[quote.Account].Member.IsHouse) Bind(quote, market);
        return Rejection.None;
    }

    public Rejection Confirm(ConfirmQuote request)
    {
        if (FindOwn(request.Quote) is not Quote quote) return Rejection.QuoteNotFound;
        if (quote is not { Status: QuoteStatus.Accepted, Acceptance: Acceptance accepted }) return Rejection.QuoteExpired;

        Market market = state.Markets[quote.Request.Market];
        Rejection refused = clerk.Halt(market);
        if (refused == Rejection.None) refused = costs.CheckMaker(quote, accepted.MakerSide, accepted.Quantity);
        if (refused == Rejection.None) Bind(quote, market);
        return refused;
    }

    private void Bind(Quote quote, Market market)
    {
        clerk.Move(quote with { ConfirmedAt = state.Now }, QuoteStatus.Confirmed);
        clerk.Move(Rfqs.Of(quote), RfqStage.Confirmed, Rules.ExecutionDelay(market));
    }

    private Quote? FindOwn(QuoteRef named) =>
        Rfqs.Find(named) is Quote quote && Rfqs.Owns(named.Account, quote.Account) ? quote : null;

    /// <summary>An acceptance that names its request and has a client id is safe to send again.</summary>
    private Quote? AlreadyTakenBy(AcceptQuote request, Quote named)
    {
        if (request.Quote.Rfq is null || request.ClientId.IsEmpty || request.Order is not null) return null;
        if (Rfqs.Find(named.Request.Number) is not { Stage: not RfqStage.Open } rfq) return null;

        Quote? taken = rfq.Stage == RfqStage.Closed
            ? Rfqs.Quotes.FirstOrDefault(quote => quote.Status == QuoteStatus.Executed && quote.Request == rfq.Terms)
            : Rfqs.ChosenFor(rfq);
        return taken?.Acceptance?.ClientId == request.ClientId ? taken : null;
    }

    private Quote Choose(AcceptQuote request, Quote named, Rfq rfq)
    {
        if (!request.PrefersBetter && !Rules.EarliestQuoteFills) return named;

        Side side = request.MakerSide;
        return Rfqs.LiveQuotesOf(rfq)
            .Where(quote => request.PrefersBetter || quote.BidOn(side).Price == named.BidOn(side).Price)
            .MinBy(quote => (quote.BidOn(side).Price.Complement, quote.BidOn(side).Rank))!;
    }

    private Rejection CheckTerms(OfferQuote offer, Rfq rfq, Account account, Market market)
    {
        if (offer.Market is MarketId stated && stated != market.Id) return Rejection.QuoteMarketMismatch;
        if (account.IsSameTraderAs(state.Members[rfq.Terms.Account])) return Rejection.OwnRfq;

        // The empty id counts as taken, and so does one that the exchange could itself give to a later quote.
        if (offer.Id is Guid id && (id == Guid.Empty || Rfqs.Has(id) || state.Ids.NumberOf(IdKind.Quote, id) is not null))
        {
            return Rejection.DuplicateQuoteId;
        }

        bool onGrid = Rules.Allows(market, Side.Buy, offer.YesBid) && Rules.Allows(market, Side.Sell, offer.NoBid);
        return onGrid && Rules.Allows(offer.YesBid, offer.NoBid) ? Rejection.None : Rejection.InvalidBids;
    }

    private Quote Draft(OfferQuote offer, RfqTerms request, Account account, Quote? earlier)
    {
        long number = Rfqs.LastQuote + 1;
        Guid id = offer.Id ?? state.Ids.Of(IdKind.Quote, number);
        (QuoteBid yes, QuoteBid no) = (Bid(offer.YesBid, earlier?.Yes), Bid(offer.NoBid, earlier?.No));
        return new Quote(id, number, request, account.Id, offer.Session, yes, no, state.Now)
        {
            RestsRemainder = offer.RestsRemainder,
            IsPostOnly = offer.IsPostOnly,
        };

        QuoteBid Bid(Price price, QuoteBid? before) =>
            price > Price.Zero && costs.SizeAt(price, request) is { IsZero: false } size
                ? new QuoteBid(price, size, before?.Price == price ? before.Value.Rank : number)
                : default;
    }
}

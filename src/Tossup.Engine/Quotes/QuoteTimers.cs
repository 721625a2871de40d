namespace Tossup.Engine;

/// <summary>
/// What the clock does to a request for quote. An execution is two steps at one instant, the maker's order and then the
/// requester's, so that each is a record like that of any other order, and feeds need know nothing of quotes.
/// </summary>
internal sealed class QuoteTimers(
    ExchangeState state, Recorder recorder, QuoteClerk clerk, QuoteCosts costs, OrderDesk orders, HouseDesk house)
{
    public void TakeTimedStep(Rfq rfq)
    {
        if (rfq.Stage == RfqStage.Open)
        {
            clerk.Close(rfq, Ending.Expired);
            return;
        }

        Quote quote = state.Rfqs.ChosenFor(rfq);
        Ending failure = rfq.Stage switch
        {
            RfqStage.Accepted => Ending.NotConfirmed,
            RfqStage.Confirmed => EnterMaker(rfq, quote, quote.Acceptance!),
            _ => EnterRequester(rfq, quote, quote.Acceptance!),
        };
        if (failure != Ending.None) clerk.Cancel(quote, failure);
    }

    private Ending EnterMaker(Rfq rfq, Quote quote, Acceptance accepted)
    {
        (Market market, Side side) = (state.Markets[rfq.Terms.Market], accepted.MakerSide);
        Price price = quote.YesPriceOn(side);

        // The maker's order may trade with the book, so it must not go in for a requester who can no longer pay.
        bool canTrade = clerk.Halt(market) == Rejection.None
            && costs.CheckRequester(quote, side, accepted.Quantity) == Rejection.None;
        if (!canTrade) return Ending.OrderRefused;
        if (quote.IsPostOnly && market.Book.Crosses(side, price)) return Ending.PostOnlyCross;
        if (state.Members[quote.Account].Member.IsHouse) house.MakeWayFor(market, new HouseQuote(side, price, accepted.Quantity));

        PlaceOrder order = OrderOf(quote.Account, quote, side) with
        {
            Session = quote.Session,
            ClientId = quote.MakerClientId(),
            Options = quote.IsPostOnly ? OrderOptions.PostOnly : OrderOptions.None,
        };
        if (orders.Place(order) != Rejection.None) return Ending.OrderRefused;

        clerk.Move(rfq with { MakerOrder = new OrderId(state.Serials.Order) }, RfqStage.Executing, TimeSpan.Zero);
        return Ending.None;
    }

    private Ending EnterRequester(Rfq rfq, Quote quote, Acceptance accepted)
    {
        bool isPlaced = Rejection.None == orders.Place(OrderOf(rfq.Terms.Account, quote, accepted.MakerSide.Opposite()) with
        {
            Session = accepted.Session == default ? rfq.Terms.Session : accepted.Session,
            ClientId = accepted.ClientId,
            TimeInForce = rfq.Terms.Has(RfqOptions.RestRemainder) ? TimeInForce.GoodTillCanceled : TimeInForce.ImmediateOrCancel,
        });
        if (!(isPlaced && quote.RestsRemainder) && state.Orders.Find(rfq.MakerOrder) is { State.IsOpen: true } remainder)
        {
            recorder.Cancel(remainder, CancelReason.Requested);
        }

        if (!isPlaced) return Ending.OrderRefused;

        quote = quote with { MakerOrder = rfq.MakerOrder, RequesterOrder = new OrderId(state.Serials.Order) };
        clerk.Move(quote with { Ending = Ending.Executed }, QuoteStatus.Executed);
        clerk.Close(rfq, Ending.Executed);
        return Ending.None;
    }

    private PlaceOrder OrderOf(AccountId account, Quote quote, Side side) => new()
    {
        Account = state.Members[account].Name.Reference,
        Market = quote.Request.Market,
        Side = side,
        Price = quote.YesPriceOn(quote.Acceptance!.MakerSide),
        Quantity = quote.Acceptance.Quantity,
    };
}

using Tossup.Engine;

namespace Tossup.Api;

/// <summary>How many contracts will trade before a resting order does.</summary>
internal static class QueueRoutes
{
    private static readonly ApiError Unfiltered = ApiError.BadRequest.Because("Need to specify market_tickers or event_ticker");

    public static ValueTask<Reply> Get(Call call) => call.TransactAsync(exchange =>
    {
        Order? order = exchange.State.Orders.Find(call.OrderInPath());
        if (order is not { State.IsOpen: true } || !call.Key.Account().Covers(order.Account.Name)) return ApiError.NotFound;
        Quantity ahead = order.Market.Book[order.State.Side].QuantityAhead(order);
        return Reply.Ok(json => json.CountPair("queue_position", ahead));
    });

    public static ValueTask<Reply> List(Call call)
    {
        AccountRef account = call.Query.Account().OrPrimary();
        (string[]? tickers, string[]? events) = (call.Query.List("market_tickers"), call.Query.List("event_ticker"));
        if (tickers is null && events is null)
        {
            call.RefuseOrTolerate(
                call.Dialect.QueuePositionsNeedFilter, Unfiltered, "a request for queue positions with no market or event");
        }

        var markets = new MarketFilter(tickers, events);
        return call.TransactAsync(exchange =>
        {
            // One walk of each book, since asking order by order would take quadratic time for a busy maker.
            (OrderId Order, string Ticker, Quantity Ahead)[] places =
            [
                .. account.AccountsIn(exchange.State)
                    .SelectMany(owned => owned.Positions)
                    .Where(position => !position.Resting.IsZero && markets.Matches(position.Market.Listing))
                    .OrderBy(position => position.Market.Id.Number)
                    .SelectMany(position => PlacesOf(position, Side.Buy).Concat(PlacesOf(position, Side.Sell))),
            ];
            if (places is [] && call.Dialect.NoQueuePositionsIsNull) return Reply.Ok(json => json.Null("queue_positions"));

            return Reply.Ok(json => json.Objects("queue_positions", places, (entry, place) =>
            {
                entry.Id("order_id", entry.Directory.Ids.Of(place.Order));
                entry.Text("market_ticker", place.Ticker);
                entry.CountPair("queue_position", place.Ahead);
            }));
        });
    }

    private static IEnumerable<(OrderId, string, Quantity)> PlacesOf(Position position, Side side)
    {
        Quantity ahead = Quantity.Zero;
        foreach (Order order in position.Market.Book[side].Levels.SelectMany(level => level.Orders))
        {
            if (order.Account == position.Account) yield return (order.State.Id, position.Market.Listing.Ticker, ahead);
            ahead += order.State.Unfilled;
        }
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Reads orders back, newest first: the open ones from the engine, and the finished ones from the history.</summary>
internal static class OrderLookupRoutes
{
    private const int MaxClientIds = 100;

    public static ValueTask<Reply> Get(Call call)
    {
        OrderId id = call.OrderInPath();
        return call.LookThenAsync(exchange => exchange.State.Orders.Find(id)?.State, async recent =>
            call.Arrears.AsSeen(id, recent ?? await call.Venue.History.FindOrderAsync(id)) is OrderState order
            && call.Key.Account().Covers(call.Directory[order.Account])
            && IsLive(order, LiveTimes(call))
                ? Reply.Ok(json => json.Object("order", order, OrderJson.Write))
                : ApiError.NotFound);
    }

    public static ValueTask<Reply> List(Call call)
    {
        Period live = LiveTimes(call);
        return List(call, Selection.Read(call.Query), order => IsLive(order, live));
    }

    public static ValueTask<Reply> ListArchived(Call call)
    {
        Period past = Archive.OfOrders(call).Past;
        return List(call, Selection.Read(call.Query).Within(past), order => !order.IsOpen && past.Contains(order.UpdatedAt));
    }

    public static ValueTask<Reply> ListForCustomers(Call call)
    {
        Selection selection = Selection.Read(call.Query);
        HashSet<string>? clientIds = call.Query.List("client_order_ids", MaxClientIds)?.ToHashSet();
        AccountRef account = call.Customer(required: clientIds is null);
        return List(call, selection with { Account = account }, order => clientIds?.Contains(order.ClientId.ToString()) != false);
    }

    private static Period LiveTimes(Call call) => Archive.OfOrders(call).LiveIn(call.Dialect);

    private static bool IsLive(in OrderState order, Period live) => order.IsOpen || live.Contains(order.UpdatedAt);

    private static ValueTask<Reply> List(Call call, Selection selection, Func<OrderState, bool> keep)
    {
        OrderStatus? status = call.Query.Choice("status", OrderWords.Status);
        return call.LookThenAsync(Look, async seen =>
        {
            IEnumerable<Dated<OrderState>> finished = status == OrderStatus.Resting
                ? []
                : await call.Venue.History.OrdersAsync(seen.Query, order => keep(order) && !call.Arrears.Hides(order.Id));

            // An order that finished between the two reads is in both, and the history's copy is the newer.
            IEnumerable<OrderState> orders = finished.Select(row => row.Value).Concat(seen.Open).DistinctBy(order => order.Id);
            return selection.Paging.Cut(orders.OrderByDescending(order => order.Id.Number), order => order.Id.Number)
                .ToReply("orders", OrderJson.Write);
        });

        (HistoryQuery Query, OrderState[] Open) Look(Transaction exchange)
        {
            HistoryQuery query = selection.InHistory(exchange) with { Status = status };
            if (status is not (null or OrderStatus.Resting)) return (query, []);

            Member member = exchange.State.Members[selection.Account.Member];
            OrderId? before = query.Before is long last ? new OrderId(last) : null;
            IEnumerable<OrderState> open = exchange.State.Orders.OpenOrdersOf(member, before)
                .Select(order => order.State)
                .Where(order => !call.Arrears.Hides(order.Id));
            IEnumerable<OrderState> former =
                call.Arrears.FormerOrders.Where(order => order.Id.Number < (query.Before ?? long.MaxValue));
            return (query, [.. open.Where(IsWanted).Take(query.Limit), .. former.Where(IsWanted)]);

            bool IsWanted(OrderState order) => selection.Matches(order, call.Directory) && keep(order);
        }
    }
}

using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The routes under /portfolio/order_groups.</summary>
internal static class OrderGroupRoutes
{
    public static ValueTask<Reply> List(Call call)
    {
        AccountRef account = call.Query.Account();
        return call.TransactAsync(exchange =>
        {
            IEnumerable<OrderGroup> owned = exchange.State.Members[account.Member].Groups;
            GroupView[] groups = [.. owned.Where(group => account.Covers(group.Account.Name)).Select(GroupView.Of)];
            return Reply.Ok(json => json.Objects("order_groups", groups, (entry, group) =>
            {
                entry.Id("id", group.Id);
                group.Write(entry);
            }));
        });
    }

    public static ValueTask<Reply> Get(Call call)
    {
        AccountRef account = call.Query.Account();
        return call.TransactAsync(exchange =>
        {
            OrderGroup? group = exchange.State.Groups.Find(GroupInPath(call));
            if (group is null || !account.Covers(group.Account.Name)) return Rejection.OrderGroupNotFound;
            var view = GroupView.Of(group);
            OrderId[] orders = [.. group.Orders.Select(order => order.State.Id)];
            return Reply.Ok(json =>
            {
                view.Write(json);
                json.Texts("orders", orders.Select(order => json.Directory.Ids.Of(order).ToString()));
            });
        });
    }

    public static ValueTask<Reply> Create(Call call)
    {
        Fields body = call.Body();
        var create = new CreateOrderGroup(body.Account(), ReadLimit(body), body.Shard());
        return call.ExecuteAsync<OrderGroupChanged>(create, created => Reply.Created(json =>
        {
            AccountName account = json.Directory[created.Account];
            json.Id("order_group_id", created.Group);
            json.Integer("subaccount", account.Subaccount);
            json.Integer("exchange_index", account.Shard);
        }));
    }

    public static ValueTask<Reply> Delete(Call call) => Change(call, OrderGroupAction.Delete);

    public static ValueTask<Reply> Reset(Call call) => Change(call, OrderGroupAction.Reset);

    public static ValueTask<Reply> Trigger(Call call) => Change(call, OrderGroupAction.Trigger);

    public static ValueTask<Reply> UpdateLimit(Call call) => Change(call, OrderGroupAction.UpdateLimit, ReadLimit(call.Body()));

    private static ValueTask<Reply> Change(Call call, OrderGroupAction action, Quantity limit = default) =>
        call.ExecuteAsync(
            new ChangeOrderGroup(call.Query.Account(), GroupInPath(call), action, limit, call.Query.Shard()), Reply.Done);

    private static Quantity ReadLimit(Fields body) => body.Required("contracts_limit", stem => body.CountPair(stem));

    /// <summary>No group has the empty id.</summary>
    private static Guid GroupInPath(Call call) =>
        Guid.TryParseExact(call.PathValue("order_group_id"), "D", out Guid id) ? id : Guid.Empty;

    private readonly record struct GroupView(Guid Id, Quantity Limit, bool IsTriggered, int Shard)
    {
        public static GroupView Of(OrderGroup group) => new(group.Id, group.Limit, group.IsTriggered, group.Account.Name.Shard);

        public void Write(KalshiWriter json)
        {
            json.CountPair("contracts_limit", Limit);
            // Despite its name, Kalshi sets this from a trigger until the reset.
            json.Flag("is_auto_cancel_enabled", IsTriggered);
            json.Integer("exchange_index", Shard);
        }
    }
}

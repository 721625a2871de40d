namespace Tossup.Venue;

/// <summary>A member's latest trading, which a lagging read takes back out of what it finds.</summary>
/// <param name="orders">Each order that has changed, as it was before. Null if it did not exist.</param>
public sealed class Arrears(TimeSpan lag, IReadOnlyDictionary<OrderId, OrderState?> orders, IReadOnlyList<OrderFilled> fills)
{
    private readonly HashSet<TradeId> _trades = [.. fills.Select(filled => filled.Fill.Trade)];
    private readonly ILookup<AccountId, OrderFilled> _fills = fills.ToLookup(filled => filled.Order.Account);

    public static Arrears None { get; } = new(TimeSpan.Zero, new Dictionary<OrderId, OrderState?>(), []);

    public TimeSpan Lag => lag;

    /// <summary>The changed orders that existed before, all of which were resting then.</summary>
    public IEnumerable<OrderState> FormerOrders => orders.Values.OfType<OrderState>();

    public bool Hides(OrderId order) => orders.ContainsKey(order);

    public bool Hides(TradeId trade) => _trades.Contains(trade);

    public OrderState? AsSeen(OrderId id, OrderState? now) => orders.GetValueOrDefault(id, now);

    public Money CashOf(Account account) =>
        _fills[account.Id].Aggregate(account.Cash, (cash, filled) => cash - filled.Fill.BalanceChange);

    public PositionTotals TotalsOf(Position position) => _fills[position.Account.Id]
        .Where(filled => filled.Order.Market == position.Market.Id)
        .Aggregate(position.Totals, (totals, filled) => totals.Without(filled));
}

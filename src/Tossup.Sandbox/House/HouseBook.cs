using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The house's orders in one market, for the length of one transaction.</summary>
internal readonly struct HouseBook(Transaction transaction, Market market)
{
    /// <summary>The brief of a market whose book the operator has set. The house makes no move of its own there.</summary>
    public const string SetByHand = "set";

    public bool IsTrading => transaction.State.Pause == default && market.Phase.Status == MarketStatus.Active;

    public bool IsEmpty => Best(Side.Buy) is null && Best(Side.Sell) is null;

    public static Quantity Total(IEnumerable<OrderState> orders) => new(orders.Sum(order => order.Unfilled.Hundredths));

    public Price? Best(Side side) => market.Book[side].Levels.FirstOrDefault(level => level.Orders.Any(IsOurs))?.Price;

    /// <summary>In the order that they would trade.</summary>
    public OrderState[] Orders(Side side) => [.. market.Book[side].Levels.SelectMany(OrdersIn)];

    /// <inheritdoc cref="Orders(Side)"/>
    public OrderState[] Orders(Side side, Price price) =>
        market.Book[side].At(price) is PriceLevel level ? [.. OrdersIn(level)] : [];

    public Rejection Rest(HouseQuote quote) => transaction.Execute(new PlaceHouseOrder(market.Id, quote)).Rejection;

    /// <summary>Takers that favour YES share one account and those that favour NO another, so open interest builds up.</summary>
    /// <param name="closes">Whether this taker is getting out of the other outcome.</param>
    public Rejection Take(HouseQuote limit, bool closes = false)
    {
        int camp = (closes ? limit.Side.Opposite() : limit.Side) == Side.Buy ? 1 : 2;
        var order = new PlaceHouseOrder(market.Id, limit, TimeInForce.ImmediateOrCancel) { Subaccount = camp };
        return transaction.Execute(order).Rejection;
    }

    public void Cancel(in OrderState order) => Decrease(order, order.Unfilled);

    public void Decrease(in OrderState order, Quantity by) => transaction.Execute(
        new DecreaseOrder(new OrderRef { Account = new(Member.House), Id = order.Id, Market = market.Id }, DecreaseMode.By, by));

    private static bool IsOurs(Order order) => order.Account.Member.IsHouse;

    private static IEnumerable<OrderState> OrdersIn(PriceLevel level) => level.Orders.Where(IsOurs).Select(order => order.State);
}

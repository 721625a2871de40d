namespace Tossup.Engine.Tests;

/// <summary>One thing that sets an order apart from a plain limit order.</summary>
public delegate PlaceOrder Term(PlaceOrder order);

public static class Terms
{
    public static Term Ioc => order => order with { TimeInForce = TimeInForce.ImmediateOrCancel };
    public static Term Fok => order => order with { TimeInForce = TimeInForce.FillOrKill };
    public static Term ForTheDay => order => order with { TimeInForce = TimeInForce.Day };
    public static Term PostOnly => With(OrderOptions.PostOnly);
    public static Term ReduceOnly => With(OrderOptions.ReduceOnly);
    public static Term CancelOnPause => With(OrderOptions.CancelOnPause);
    public static Term NoShortSale => With(OrderOptions.NoShortSale);
    public static Term CancelingOwnOrders => order => order with { SelfTradePrevention = SelfTradePrevention.Maker };

    public static Term In(MarketId market) => order => order with { Market = market };
    public static Term In(Group group) => order => order with { Group = group.Id };
    public static Term Named(string clientId) => order => order with { ClientId = ClientId(clientId) };
    public static Term Over(KeyId session) => order => order with { Session = session };
    public static Term Until(Timestamp time) => order => order with { TimeInForce = TimeInForce.GoodTillDate, ExpiresAt = time };
    public static Term CostingAtMost(decimal dollars) => order => order with { MaxCost = Dollars(dollars) };

    private static Term With(OrderOptions option) => order => order with { Options = order.Options | option };
}

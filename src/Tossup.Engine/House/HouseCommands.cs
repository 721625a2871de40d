namespace Tossup.Engine;

/// <summary>An ordinary order of the house, which is first paid whatever it needs.</summary>
public readonly record struct PlaceHouseOrder(MarketId Market, HouseQuote Quote, TimeInForce TimeInForce = default) : ICommand
{
    /// <summary>It is opened on first use. A trade leaves open interest only if it is between two accounts.</summary>
    public int Subaccount { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.House.Place(this);
}

/// <summary>
/// Replaces all of the house's orders in a market, or none. A quote that reaches a member's order trades with it.
/// Quotes that cross each other are a <see cref="Rejection.PostOnlyCross"/>.
/// </summary>
public sealed record SetHouseBook(MarketId Market, IReadOnlyList<HouseQuote> Quotes) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.House.SetBook(this);
}

/// <summary>
/// The house trades through the book until exactly this much more of a resting order has filled, or not at all.
/// </summary>
/// <param name="Quantity">Null is all that remains.</param>
public sealed record FillOrder(OrderId Order, Quantity? Quantity) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.House.Fill(this);
}

/// <summary>Sets <see cref="Market.HouseBrief"/>.</summary>
public sealed record BriefHouse(MarketId Market, string? Brief) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.House.Brief(this);
}

public sealed record HouseBriefed(MarketId Market, string? Brief) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Markets[Market].HouseBrief = Brief;
}

namespace Tossup.Venue;

/// <summary>
/// How an account's trading in a market ended. One that had closed its position has one too, which paid nothing.
/// </summary>
/// <param name="YesCost">What all the YES contracts that it ever bought there cost.</param>
public sealed record PastSettlement(PositionSettled Settled, Money YesCost)
{
    /// <summary>The contracts of all its fills on one side of the book, whether they opened a position or closed it.</summary>
    public Quantity CountOn(Side side) =>
        new((Settled.Position.Volume + side.PositionChange(Settled.Position.Net)).Hundredths / 2);

    /// <summary>What those cost. Selling YES is buying NO.</summary>
    public Money CostOn(Side side) => side == Side.Buy ? YesCost : Settled.Position.Spent - YesCost;
}

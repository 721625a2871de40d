namespace Tossup.Engine;

/// <summary>A side of the YES book. Selling YES at p is buying NO at 1 - p.</summary>
public enum Side : byte
{
    Buy = 0,
    Sell = 1,
}

/// <summary>Everything that differs between buying and selling, so that no other code has to be written twice.</summary>
public static class Sides
{
    public static Side Opposite(this Side side) => side == Side.Buy ? Side.Sell : Side.Buy;

    /// <summary>What this side pays per contract at a YES price. It is its own inverse.</summary>
    public static Price Pays(this Side side, Price yesPrice) => side == Side.Buy ? yesPrice : yesPrice.Complement;

    /// <summary>What trading this quantity adds to the YES position.</summary>
    public static Quantity PositionChange(this Side side, Quantity quantity) => side == Side.Buy ? quantity : -quantity;

    /// <summary>How many contracts of a position this side would close before it opened any.</summary>
    public static Quantity Closes(this Side side, Quantity position) =>
        Quantity.Max(-side.PositionChange(position), Quantity.Zero);
}

using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The words for an order's terms. A side is named three ways, and each maps to a side of the YES book.</summary>
internal static class OrderWords
{
    public static Vocabulary<Side> BookSide { get; } = new(("bid", Side.Buy), ("ask", Side.Sell));

    /// <summary>The outcome that a side buys.</summary>
    public static Vocabulary<Side> Outcome { get; } = new(("yes", Side.Buy), ("no", Side.Sell));

    public static Vocabulary<Side> Action { get; } = new(("buy", Side.Buy), ("sell", Side.Sell));

    public static Vocabulary<OrderOptions> Type { get; } =
        new(("limit", OrderOptions.None), ("market", OrderOptions.StatedAsMarket));

    public static Vocabulary<OrderStatus> Status { get; } = new(
        ("resting", OrderStatus.Resting), ("canceled", OrderStatus.Canceled), ("executed", OrderStatus.Filled));

    public static Vocabulary<TimeInForce> Duration { get; } = new(
        ("good_till_canceled", TimeInForce.GoodTillCanceled),
        ("immediate_or_cancel", TimeInForce.ImmediateOrCancel),
        ("fill_or_kill", TimeInForce.FillOrKill));

    public static Vocabulary<SelfTradePrevention> SelfTrade { get; } = new(
        ("taker_at_cross", SelfTradePrevention.TakerAtCross), ("maker", SelfTradePrevention.Maker));
}

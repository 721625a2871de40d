using Tossup.Engine;

namespace Tossup.Api;

/// <summary>What a ticket did to its order, or why it did nothing.</summary>
internal sealed record OrderReceipt(string? Label, ApiError? Error)
{
    /// <summary>The default for a new order.</summary>
    public OrderState Before { get; init; }

    /// <summary>The order after any fills.</summary>
    public OrderState After { get; init; }

    public Timestamp At { get; init; }

    public Quantity Filled => After.Filled - Before.Filled;

    public Quantity Reduction => Before.Remaining - After.Remaining;

    public Price AveragePrice => Price.FromCenticents((After.FilledYesValue - Before.FilledYesValue).PerContract(Filled));

    /// <summary>It can pass $1, for a sliver of a contract whose fee was rounded up.</summary>
    public Money AverageFee => new((After.TakerFees - Before.TakerFees).PerContract(Filled) * Money.Centicent.Micros);

    public static OrderId[] PlacedBy(params OrderReceipt[] receipts) =>
        [.. receipts.Where(receipt => receipt.Error is null && receipt.Before.Id == default).Select(receipt => receipt.After.Id)];
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>A request about one order, read and ready for the exchange.</summary>
/// <param name="Order">The order that it changes, or the default for a new one.</param>
internal sealed record OrderTicket(ICommand Command, OrderId Order = default)
{
    private static readonly ApiError Killed = new(409, "fill_or_kill_insufficient_resting_volume")
    {
        Cause = "the book could not fill all of it within its price, or within its maximum cost, so none of it traded",
    };

    /// <summary>The id as the client wrote it, by which a failed entry of a batch is known.</summary>
    public string? Label { get; init; }

    /// <summary>A fault that fails this request only, and not the rest of its batch.</summary>
    public ApiError? Fault { get; init; }

    public ValueTask<Reply> SendAsync(Call call, int status, Action<KalshiWriter, OrderReceipt> writeFields) =>
        call.TransactAsync(exchange =>
        {
            OrderReceipt receipt = Execute(exchange);
            return receipt.Error
                ?? new Reply(status, json => writeFields(json, receipt)) { Placed = OrderReceipt.PlacedBy(receipt) };
        });

    public OrderReceipt Execute(Transaction exchange)
    {
        if (Fault is not null) return new OrderReceipt(Label, Fault);

        OrderState before = exchange.State.Orders.Find(Order)?.State ?? default;
        Outcome outcome = exchange.Execute(Command);
        if (outcome.Grounds is not null) return new OrderReceipt(Label, Refusals.For(outcome.Grounds));

        // A command's first event is about its own order, and later ones may be about those that it met.
        OrderState after = outcome.Events[0].Order;
        foreach (Event happened in outcome.Events)
        {
            if (!happened.ChangesOrder || happened.Order.Id != after.Id) continue;
            if (happened is { Kind: EventKind.OrderCanceled, Canceled.Reason: CancelReason.FillOrKill })
            {
                return new OrderReceipt(Label, Killed);
            }
            after = happened.Order;
        }

        return new OrderReceipt(Label, null) { Before = before, After = after, At = exchange.Now };
    }
}

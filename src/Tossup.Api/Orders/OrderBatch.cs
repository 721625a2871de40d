namespace Tossup.Api;

/// <summary>Several tickets in one request. If all are well formed they run in order, and each succeeds or fails alone.</summary>
internal static class OrderBatch
{
    /// <summary>The size that every member may send.</summary>
    public const int StandardSize = 20;

    /// <param name="writeEntry">Writes the fields of an entry, whether it failed or not. The error is added to them.</param>
    public static ValueTask<Reply> SendAsync(
        Call call, OrderTicket[] tickets, int maxSize, int status, Action<KalshiWriter, OrderReceipt> writeEntry)
    {
        if (tickets.Length > maxSize) call.Refuse(new ApiError(400, "too_many_orders_in_batch", $"the most is {maxSize}"));
        return call.TransactAsync(exchange =>
        {
            OrderReceipt[] receipts = [.. tickets.Select(ticket => ticket.Execute(exchange))];
            return new Reply(status, json => json.Objects("orders", receipts, (entry, receipt) =>
            {
                writeEntry(entry, receipt);
                receipt.Error?.Because(receipt.Error.Details ?? "").Write(entry);
            }))
            {
                Errors = receipts.Index().Where(each => each.Item.Error is not null)
                    .Select(each => (each.Index + 1, each.Item.Error!)),
                Placed = OrderReceipt.PlacedBy(receipts),
            };
        });
    }

    public static OrderTicket[] Tickets(this Fields body, Func<Fields, OrderTicket> read)
    {
        Fields[] entries = body.Objects("orders") ?? [];
        if (entries.Length == 0) body.Refuse("orders", "must have at least one entry");
        // One too many is enough to refuse the batch, and a megabyte holds hundreds of thousands.
        return [.. entries.Take(Toll.LargestBatch(body.Call) + 1).Select(read)];
    }

    public static OrderTicket[] Cancellations(this Fields body) =>
        body.Tickets(entry => entry.Cancellation(entry.Required("order_id")));
}

using Tossup.Engine;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Tossup.Api;

/// <summary>The routes under /portfolio/events/orders: bid or ask on the YES book, decimal strings, and short replies.</summary>
internal static class EventOrderRoutes
{
    private static readonly ApiError MalformedId = new(400, "ID_parse_error")
    {
        Cause = "a client order id is up to 64 printable ASCII characters, or in 2026-11 letters, digits and _-:+=/",
    };

    public static ValueTask<Reply> Create(Call call) =>
        ReadOrder(call.Body().AsOrder()).SendAsync(call, Status201Created, WriteCreated);

    public static ValueTask<Reply> Amend(Call call)
    {
        Fields fields = call.Body().AsOrder();
        (MarketId market, Side side) = (fields.Ticker(), ReadSide(fields));
        var order = new OrderRef { Account = call.Query.Account(), Id = call.OrderInPath(), Market = market, Side = side };
        Quantity total = fields.Needed("count", fields.Contracts("count", mayBeZero: true));
        Timestamp? expiry = fields.Integer("expiration_time") == 0 ? Timestamp.Never : fields.Expiry("expiration_time");
        OrderTicket amendment = fields.Amendment(order, ReadPrice(fields), total, MalformedId, expiry);
        return amendment.SendAsync(call, Status200OK, (json, receipt) =>
        {
            WriteIds(json, receipt);
            if (!receipt.Filled.IsZero || !receipt.Reduction.IsZero) WriteProgress(json, receipt);
        });
    }

    public static ValueTask<Reply> Decrease(Call call)
    {
        Fields fields = call.Body();
        (Quantity? by, Quantity? to) = (fields.Contracts("reduce_by"), fields.Contracts("reduce_to", mayBeZero: true));
        return fields.Decrease(call.Query.Account(), by, to).SendAsync(call, Status200OK, (json, receipt) =>
        {
            WriteIds(json, receipt);
            json.Contracts("remaining_count", receipt.After.Remaining);
        });
    }

    public static ValueTask<Reply> Cancel(Call call) =>
        call.Query.Cancellation(call.PathValue("order_id")).SendAsync(call, Status200OK, WriteCanceled);

    public static ValueTask<Reply> CancelAll(Call call) =>
        call.ExecuteAsync(new CancelMemberOrders(call.Query.Account(), Market: null), Reply.NoContent);

    public static ValueTask<Reply> CreateBatch(Call call) =>
        OrderBatch.SendAsync(
            call, call.Body().AsOrder().Tickets(ReadOrder), Toll.LargestBatch(call), Status201Created, WriteCreated);

    public static ValueTask<Reply> CancelBatch(Call call) =>
        OrderBatch.SendAsync(call, call.Body().Cancellations(), Toll.LargestBatch(call), Status200OK, WriteCanceled);

    private static OrderTicket ReadOrder(Fields fields)
    {
        var order = new PlaceOrder
        {
            Market = fields.Ticker(),
            Side = ReadSide(fields),
            Quantity = fields.Needed("count", fields.Contracts("count")),
            Price = ReadPrice(fields),
            TimeInForce = fields.Required("time_in_force", name => fields.Choice(name, OrderWords.Duration)),
            SelfTradePrevention =
                fields.Required("self_trade_prevention_type", name => fields.Choice(name, OrderWords.SelfTrade)),
            Account = fields.Account(),
        };
        return fields.NewOrder(order, "expiration_time");
    }

    private static Side ReadSide(Fields fields) => fields.Needed("side", fields.Choice("side", OrderWords.BookSide));

    private static Price ReadPrice(Fields fields) => fields.Needed("price", fields.Dollars("price"));

    private static void WriteCreated(KalshiWriter json, OrderReceipt receipt)
    {
        if (receipt.Error is not null)
        {
            WriteFailed(json, "client_order_id", receipt);
            return;
        }

        WriteIds(json, receipt);
        WriteProgress(json, receipt);
    }

    private static void WriteCanceled(KalshiWriter json, OrderReceipt receipt)
    {
        if (receipt.Error is null) WriteIds(json, receipt);
        else WriteFailed(json, "order_id", receipt);
        json.Contracts("reduced_by", receipt.Reduction);
    }

    private static void WriteFailed(KalshiWriter json, string labelName, OrderReceipt receipt)
    {
        json.Text(labelName, receipt.Label);
        json.Null("ts_ms");
    }

    private static void WriteIds(KalshiWriter json, OrderReceipt receipt)
    {
        json.Id("order_id", json.Directory.Ids.Of(receipt.After.Id));
        if (!receipt.After.ClientId.IsEmpty) json.Text("client_order_id", receipt.After.ClientId);
        json.Integer("ts_ms", receipt.At.UnixMilliseconds);
    }

    private static void WriteProgress(KalshiWriter json, OrderReceipt receipt)
    {
        json.Contracts("fill_count", receipt.Filled);
        json.Contracts("remaining_count", receipt.After.Remaining);
        if (receipt.Filled.IsZero) return;
        json.Dollars("average_fill_price", receipt.AveragePrice);
        json.Balance("average_fee_paid", receipt.AverageFee);
    }
}

using Tossup.Engine;
using Tossup.Venue;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Tossup.Api;

/// <summary>
/// The write routes under /portfolio/orders: yes or no, buy or sell, cents or dollars, and whole orders in reply.
/// </summary>
internal static class ClassicOrderRoutes
{
    private const string PriceNames = "yes_price, no_price, yes_price_dollars and no_price_dollars";

    private static readonly Incompatibility Unpriced = new("a market order with no price", "400 invalid_order");

    public static ValueTask<Reply> Create(Call call) =>
        ReadOrder(call.Body().AsOrder()).SendAsync(call, Status201Created, WriteOrder);

    public static ValueTask<Reply> Amend(Call call)
    {
        Fields fields = call.Body().AsOrder();
        MarketId market = fields.Ticker();
        Side side = ReadDirection(fields).Side;
        var order = new OrderRef { Account = AccountOf(call), Id = call.OrderInPath(), Market = market, Side = side };
        Price price = ReadPrice(fields, required: true).GetValueOrDefault();
        OrderTicket amendment = fields.Amendment(order, price, fields.CountPair("count"), ApiError.InvalidParameters);
        return amendment.SendAsync(call, Status200OK, (json, receipt) =>
        {
            json.Object("old_order", receipt.Before, OrderJson.Write);
            WriteOrder(json, receipt);
        });
    }

    public static ValueTask<Reply> Decrease(Call call)
    {
        Fields fields = call.Body();
        return fields.Decrease(AccountOf(call), fields.CountPair("reduce_by"), fields.CountPair("reduce_to", mayBeZero: true))
            .SendAsync(call, Status200OK, WriteOrder);
    }

    public static ValueTask<Reply> Cancel(Call call) =>
        call.Query.Cancellation(call.PathValue("order_id")).SendAsync(call, Status200OK, WriteCanceled);

    public static ValueTask<Reply> CreateBatch(Call call)
    {
        OrderTicket[] tickets = call.Body().AsOrder().Tickets(ReadOrder);
        return OrderBatch.SendAsync(call, tickets, OrderBatch.StandardSize, Status201Created, (json, receipt) =>
        {
            json.Text("client_order_id", receipt.Label);
            WriteOrder(json, receipt);
        });
    }

    public static ValueTask<Reply> CancelBatch(Call call)
    {
        Fields body = call.Body();
        string[] ids = body.Texts("ids") ?? [];
        if (ids.Length > 0 && body.Objects("orders") is [_, ..]) body.Refuse("ids", "and orders cannot both be given");
        OrderTicket[] tickets = ids.Length > 0 ? [.. ids.Select(body.Cancellation)] : body.Cancellations();
        return OrderBatch.SendAsync(call, tickets, OrderBatch.StandardSize, Status200OK, (json, receipt) =>
        {
            json.Text("order_id", receipt.Label);
            WriteCanceled(json, receipt);
        });
    }

    private static OrderTicket ReadOrder(Fields fields)
    {
        MarketId market = fields.Ticker();
        (Side side, OrderOptions wording) = ReadDirection(fields);
        OrderOptions type = fields.Choice("type", OrderWords.Type) ?? OrderOptions.None;
        TimeInForce duration = fields.Choice("time_in_force", OrderWords.Duration) ?? TimeInForce.GoodTillCanceled;
        bool isMarket = type == OrderOptions.StatedAsMarket;

        long? floor = fields.Integer("sell_position_floor");
        if (floor is not (null or 0)) fields.Refuse("sell_position_floor", "can only be 0");
        bool isFloored = floor is not null && fields.Choice("action", OrderWords.Action) == Side.Sell;

        var order = new PlaceOrder
        {
            Account = fields.Account(),
            Market = market,
            Side = side,
            Quantity = fields.Needed("count", fields.CountPair("count")),
            Price = ReadPrice(fields, required: !isMarket),
            TimeInForce = isMarket && duration == TimeInForce.GoodTillCanceled ? TimeInForce.ImmediateOrCancel : duration,
            Options = wording | type | (isFloored ? OrderOptions.NoShortSale : OrderOptions.None),
            SelfTradePrevention =
                fields.Choice("self_trade_prevention_type", OrderWords.SelfTrade) ?? SelfTradePrevention.Unspecified,
            MaxCost = fields.Amount("buy_max_cost", Money.Cent, min: 0),
        };
        if (isMarket && order.Price is null && fields.Call.Fault is null) fields.Call.Tolerate(Unpriced);
        return fields.NewOrder(order, "expiration_ts");
    }

    private static (Side Side, OrderOptions Wording) ReadDirection(Fields fields)
    {
        Side outcome = fields.Needed("side", fields.Choice("side", OrderWords.Outcome));
        Side action = fields.Needed("action", fields.Choice("action", OrderWords.Action));
        return outcome == Side.Buy ? (action, OrderOptions.None) : (action.Opposite(), OrderOptions.StatedAsNo);
    }

    /// <summary>The one price that is given, as a YES price.</summary>
    private static Price? ReadPrice(Fields fields, bool required)
    {
        ReadOnlySpan<Price?> prices =
        [
            fields.Cents("yes_price"),
            fields.Cents("no_price")?.Complement,
            fields.Dollars("yes_price_dollars"),
            fields.Dollars("no_price_dollars")?.Complement,
        ];
        int given = prices.Length - prices.Count((Price?)null);
        if (given > 1 || (given == 0 && required)) fields.Refuse($"exactly one of {PriceNames}", "must be given");
        return prices[0] ?? prices[1] ?? prices[2] ?? prices[3];
    }

    /// <summary>
    /// The subaccount belongs in the body here, but a client written for the newer routes puts it in the query.
    /// </summary>
    private static AccountRef AccountOf(Call call) =>
        call.Body().Account() is { Subaccount: not null } named ? named : call.Query.Account();

    private static void WriteOrder(KalshiWriter json, OrderReceipt receipt)
    {
        if (receipt.Error is null) json.Object("order", receipt.After, OrderJson.Write);
    }

    private static void WriteCanceled(KalshiWriter json, OrderReceipt receipt)
    {
        WriteOrder(json, receipt);
        json.CountPair("reduced_by", receipt.Reduction);
    }
}

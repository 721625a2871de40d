using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Reads the terms that both generations of order routes have.</summary>
internal static class OrderFields
{
    private const string MalformedId = "is too long, or has a character that is not allowed";

    // The year 5138 in seconds, and 1973 in milliseconds.
    private const long LatestExpirySeconds = 100_000_000_000;

    private static readonly Incompatibility OddClientId =
        new("a client order id with a character other than letters, digits and _-:+=/", "400");

    public static OrderId OrderIdOf(this Call call, string text) =>
        Guid.TryParseExact(text, "D", out Guid id) ? call.Directory.Ids.OrderOf(id) : OrderId.Unknown;

    public static OrderId OrderInPath(this Call call) => call.OrderIdOf(call.PathValue("order_id"));

    /// <summary>Names an order for a cancel or decrease, which go to the shard of "market_ticker" or "exchange_index".</summary>
    public static OrderRef Routed(this Parameters routing, OrderId order, AccountRef account)
    {
        MarketId? market = routing.Market("market_ticker");
        return new OrderRef { Account = account, Id = order, Market = market, Shard = routing.Route(market) };
    }

    public static MarketId Ticker(this Fields order) => order.Call.Directory.FindMarket(order.Required("ticker"));

    /// <summary>A term without which an order is invalid.</summary>
    public static T Needed<T>(this Fields order, string name, T? value)
        where T : struct
    {
        if (value is null) order.Refuse(name, "is required");
        return value.GetValueOrDefault();
    }

    /// <summary>
    /// A number that no market could trade at reads as $0, which the exchange refuses like any price off the grid.
    /// </summary>
    public static Price? Dollars(this Fields order, string name)
    {
        if (order.Text(name) is not string text) return null;
        NumberStatus status = FixedPoint.Parse(text, Price.Decimals, out long centicents);
        if (status == NumberStatus.NotANumber) order.Refuse(name, "must be dollars in a decimal string, such as \"0.5600\"");
        return Price.TryFromCenticents(centicents, out Price price) ? price : Price.Zero;
    }

    public static Price? Cents(this Fields order, string name) =>
        order.Integer(name) is long cents ? Price.FromCenticents(Math.Clamp(cents, 0, 100) * Price.CenticentsPerCent) : null;

    /// <summary>A count in a decimal string.</summary>
    public static Quantity? Contracts(this Fields fields, string name, bool mayBeZero = false)
    {
        if (fields.Text(name) is not string text) return null;
        if (FixedPoint.Parse(text, Quantity.Decimals, out long hundredths) != NumberStatus.Valid)
        {
            fields.Refuse(name, "must be contracts in a decimal string with at most 2 decimals, such as \"10.00\"");
        }

        return fields.Checked(name, new Quantity(hundredths), mayBeZero);
    }

    /// <summary>A count as the integer stem, as stem_fp, or as both if they agree.</summary>
    public static Quantity? CountPair(this Fields fields, string stem, bool mayBeZero = false)
    {
        const long Bound = long.MaxValue / Quantity.HundredthsPerContract;
        Quantity? exact = fields.Contracts(stem + "_fp", mayBeZero);
        if (fields.Integer(stem) is not long contracts) return exact;

        Quantity whole = fields.Checked(stem, Quantity.FromContracts(Math.Clamp(contracts, -Bound, Bound)), mayBeZero);
        if (exact is not null && exact != whole) fields.Refuse(stem, $"and {stem}_fp must match");
        return whole;
    }

    public static Timestamp? Expiry(this Fields fields, string name)
    {
        if (fields.Integer(name) is not long seconds) return null;
        if (seconds > LatestExpirySeconds) fields.Refuse(name, "must be in seconds if provided");
        return Timestamp.FromUnixSeconds(seconds);
    }

    /// <summary>Adds the rest of a new order's terms to those that the two generations name differently.</summary>
    public static OrderTicket NewOrder(this Fields fields, PlaceOrder order, string expiryName)
    {
        order = order with
        {
            Options = order.Options
                | fields.Option("post_only", OrderOptions.PostOnly)
                | fields.Option("reduce_only", OrderOptions.ReduceOnly)
                | fields.Option("cancel_order_on_pause", OrderOptions.CancelOnPause),
            Group = fields.Uuid("order_group_id"),
            Shard = fields.Route(order.Market),
        };

        // The exchange would refuse this too, but Kalshi counts it as validation, which fails a whole batch.
        if (order.Has(OrderOptions.ReduceOnly) && order.TimeInForce != TimeInForce.ImmediateOrCancel)
        {
            fields.Call.Refuse(Refusals.For(Rejection.ReduceOnlyMustBeImmediate));
        }

        ApiError? fault = null;
        if (fields.Expiry(expiryName) is Timestamp expiry)
        {
            if (order.TimeInForce == TimeInForce.GoodTillCanceled)
            {
                order = order with { TimeInForce = TimeInForce.GoodTillDate, ExpiresAt = expiry };
            }
            else if (order.TimeInForce == TimeInForce.ImmediateOrCancel && !order.Has(OrderOptions.StatedAsMarket))
            {
                fault = new ApiError(400, "Cannot_specify_both_IoC_and_expiration_timestamp")
                {
                    Cause = "an order that cannot rest has no use for an expiry, so leave that out",
                };
            }
        }

        string? label = fields.Text("client_order_id");
        if (!fields.Call.TryReadClientId(label, out ClientOrderId clientId))
        {
            fault = ApiError.InvalidParameters with { Cause = $"client_order_id {MalformedId}" };
        }

        return new OrderTicket(order with { ClientId = clientId }) { Label = label, Fault = fault };
    }

    /// <param name="malformedId">The error for a client id that breaks the dialect's rules.</param>
    /// <param name="expiry">Null keeps the order's, and <see cref="Timestamp.Never"/> removes it.</param>
    public static OrderTicket Amendment(
        this Fields fields, OrderRef order, Price price, Quantity? total, ApiError malformedId, Timestamp? expiry = null)
    {
        var amend = new AmendOrder
        {
            Order = order with { ClientId = ReadId("client_order_id"), Shard = fields.Route(order.Market) },
            Price = price,
            Quantity = total,
            NewClientId = ReadId("updated_client_order_id"),
            TimeInForce = expiry is null ? null
                : expiry == Timestamp.Never ? TimeInForce.GoodTillCanceled
                : TimeInForce.GoodTillDate,
            ExpiresAt = expiry ?? default,
            RenamingIsAChange = true,
        };
        return new OrderTicket(amend, order.Id);

        ClientOrderId ReadId(string name)
        {
            if (fields.Call.TryReadClientId(fields.Text(name), out ClientOrderId id)) return id;
            fields.Call.Refuse(malformedId.Because($"{name} {MalformedId}"));
            return default;
        }
    }

    public static OrderTicket Decrease(this Fields fields, AccountRef account, Quantity? by, Quantity? to)
    {
        if (by.HasValue == to.HasValue)
        {
            fields.Call.Refuse(ApiError.InvalidParameters with { Cause = "give exactly one of reduce_by and reduce_to" });
        }

        OrderRef order = fields.Routed(fields.Call.OrderInPath(), account);
        return new OrderTicket(
            new DecreaseOrder(order, by is null ? DecreaseMode.To : DecreaseMode.By, by ?? to ?? default), order.Id);
    }

    public static OrderTicket Cancellation(this Parameters parameters, string orderId)
    {
        OrderRef order = parameters.Routed(parameters.Call.OrderIdOf(orderId), parameters.Account());
        return new OrderTicket(new CancelOrder(order), order.Id) { Label = orderId };
    }

    private static bool TryReadClientId(this Call call, string? text, out ClientOrderId id)
    {
        bool isRead = call.Dialect.TryReadClientId(text, out id);
        if (isRead && !RestDialect.Of(Dialect.November2026).AllowsCharactersOf(text)) call.Tolerate(OddClientId);
        return isRead;
    }

    private static bool Has(this in PlaceOrder order, OrderOptions option) => (order.Options & option) != 0;

    private static OrderOptions Option(this Fields order, string name, OrderOptions option) =>
        order.Flag(name) == true ? option : default;

    private static Quantity Checked(this Fields fields, string name, Quantity count, bool mayBeZero)
    {
        if (count < Quantity.Zero || (count.IsZero && !mayBeZero))
        {
            fields.Refuse(name, mayBeZero ? "must not be negative" : "must be positive");
        }
        return count;
    }
}

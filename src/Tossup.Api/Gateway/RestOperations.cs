using Tossup.Engine;
using static Tossup.Engine.KeyScopes;

namespace Tossup.Api;

/// <summary>The route table. A test holds the list in docs/compatibility.md to it.</summary>
internal static class RestOperations
{
    private static readonly ApiError UseV2 = new(410, "deprecated_v1_order_endpoint", "use /portfolio/events/orders")
    {
        Message = "Please switch to the V2 endpoints",
        Cause = "Kalshi has retired this route; orders are now written under /portfolio/events/orders, with other fields",
    };

    public static Operation Unknown { get; } =
        new("*", "/{**path}", Operation.Always(ApiError.NotFound.Because("there is no such operation")));

    public static IReadOnlyList<Operation> All { get; } =
    [
        new("POST", "/portfolio/events/orders", EventOrderRoutes.Create, Trade, Toll.Order),
        new("DELETE", "/portfolio/events/orders", EventOrderRoutes.CancelAll, Trade, Toll.CancelAll),
        new("POST", "/portfolio/events/orders/batched", EventOrderRoutes.CreateBatch, Trade, Toll.EachOrder),
        new("DELETE", "/portfolio/events/orders/batched", EventOrderRoutes.CancelBatch, Trade, Toll.EachCancel),
        new("DELETE", "/portfolio/events/orders/{order_id}", EventOrderRoutes.Cancel, Trade, Toll.Cancel),
        new("POST", "/portfolio/events/orders/{order_id}/amend", EventOrderRoutes.Amend, Trade, Toll.Order),
        new("POST", "/portfolio/events/orders/{order_id}/decrease", EventOrderRoutes.Decrease, Trade, Toll.Order),

        .. SupersededByV2(
            new("POST", "/portfolio/orders", ClassicOrderRoutes.Create, Trade, Toll.Order),
            new("POST", "/portfolio/orders/batched", ClassicOrderRoutes.CreateBatch, Trade, Toll.EachOrder),
            new("DELETE", "/portfolio/orders/batched", ClassicOrderRoutes.CancelBatch, Trade, Toll.EachCancel),
            new("DELETE", "/portfolio/orders/{order_id}", ClassicOrderRoutes.Cancel, Trade, Toll.Cancel),
            new("POST", "/portfolio/orders/{order_id}/amend", ClassicOrderRoutes.Amend, Trade, Toll.Order),
            new("POST", "/portfolio/orders/{order_id}/decrease", ClassicOrderRoutes.Decrease, Trade, Toll.Order)),

        new("GET", "/portfolio/orders", OrderLookupRoutes.List, Read) { CanLag = true },
        new("GET", "/portfolio/orders/{order_id}", OrderLookupRoutes.Get, Read, Toll.Lookup) { CanLag = true },
        new("GET", "/portfolio/orders/{order_id}/queue_position", QueueRoutes.Get, Read),
        new("GET", "/portfolio/orders/queue_positions", QueueRoutes.List, Read),

        new("GET", "/portfolio/order_groups", OrderGroupRoutes.List, Read),
        new("POST", "/portfolio/order_groups/create", OrderGroupRoutes.Create, Trade, Toll.Write),
        new("GET", "/portfolio/order_groups/{order_group_id}", OrderGroupRoutes.Get, Read),
        new("DELETE", "/portfolio/order_groups/{order_group_id}", OrderGroupRoutes.Delete, Trade, Toll.Write),
        new("PUT", "/portfolio/order_groups/{order_group_id}/limit", OrderGroupRoutes.UpdateLimit, Trade, Toll.Write),
        new("PUT", "/portfolio/order_groups/{order_group_id}/reset", OrderGroupRoutes.Reset, Trade, Toll.Write),
        new("PUT", "/portfolio/order_groups/{order_group_id}/trigger", OrderGroupRoutes.Trigger, Trade, Toll.Write),

        new("GET", "/portfolio/balance", BalanceRoutes.Balance, ReadBalance, Toll.Balance) { CanLag = true },
        new("GET", "/portfolio/positions", PositionRoutes.List, Read) { CanLag = true },
        new("GET", "/portfolio/fills", FillRoutes.List, Read) { CanLag = true },
        new("GET", "/portfolio/settlements", SettlementRoutes.List, Read),
        new("GET", "/portfolio/summary/total_resting_order_value", BalanceRoutes.RestingOrderValue, Read),
        new("GET", "/portfolio/subaccounts/balances", SubaccountRoutes.Balances, Read),
        new("POST", "/portfolio/intra_exchange_instance_transfer", ShardTransferRoutes.Create, KeyScopes.Transfer)
        {
            Toll = Toll.ShardTransfer,
        },

        .. SpanningSubaccounts(
            new("GET", "/portfolio/deposits", FundingRoutes.Deposits, Read),
            new("GET", "/portfolio/withdrawals", FundingRoutes.Withdrawals, Read),
            new("POST", "/portfolio/subaccounts", SubaccountRoutes.Create, Write),
            new("GET", "/portfolio/subaccounts/netting", SubaccountRoutes.Netting, Read),
            new("PUT", "/portfolio/subaccounts/netting", SubaccountRoutes.SetNetting, Write),
            new("POST", "/portfolio/subaccounts/transfer", SubaccountTransferRoutes.Create, KeyScopes.Transfer),
            new("GET", "/portfolio/subaccounts/transfers", SubaccountTransferRoutes.List, Read),
            new("GET", "/portfolio/intra_exchange_instance_transfers", ShardTransferRoutes.List, Read),
            new("GET", "/portfolio/intra_exchange_instance_transfers/{transfer_id}", ShardTransferRoutes.Get, Read),
            new("GET", "/api_keys", KeyRoutes.List, Read),
            new("POST", "/api_keys", KeyRoutes.Register, Write),
            new("POST", "/api_keys/generate", KeyRoutes.Generate, Write),
            new("DELETE", "/api_keys/{api_key}", KeyRoutes.Revoke, Write),
            new("GET", "/fcm/fills", FcmFillRoutes.List, Read),
            new("GET", "/fcm/orders", OrderLookupRoutes.ListForCustomers, Read),
            new("GET", "/fcm/positions", PositionRoutes.ListForCustomer, Read)),

        new("GET", "/account/limits", LimitRoutes.Limits, Read),
        new("GET", "/account/endpoint_costs", LimitRoutes.Costs),
        new("POST", "/account/api_usage_level/upgrade", TierRoutes.Upgrade, Write, Toll.Upgrade),
        new("GET", "/account/api_usage_level/volume_progress", TierRoutes.VolumeProgress, Read),

        new("GET", "/exchange/status", ExchangeRoutes.Status),
        new("GET", "/exchange/schedule", ExchangeRoutes.Schedule),
        new("GET", "/exchange/user_data_timestamp", ExchangeRoutes.UserDataTimestamp) { CanLag = true },

        new("GET", "/series", SeriesRoutes.List),
        new("GET", "/series/{series_ticker}", SeriesRoutes.Get),
        new("GET", "/events", EventRoutes.List),
        new("GET", "/events/multivariate", EventRoutes.ListCombos),
        new("GET", "/events/{event_ticker}", EventRoutes.Get) { IsCacheable = true },
        new("GET", "/events/{event_ticker}/metadata", EventRoutes.Metadata),
        new("GET", "/markets", MarketRoutes.List) { IsCacheable = true },
        new("GET", "/markets/{ticker}", MarketRoutes.Get) { IsCacheable = true },
        new("GET", "/markets/{ticker}/orderbook", BookRoutes.Get),
        new("GET", "/markets/orderbooks", BookRoutes.List),
        new("GET", "/markets/trades", TradeRoutes.List),
        new("GET", "/markets/candlesticks", CandleRoutes.OfMarkets),
        new("GET", "/series/{series_ticker}/markets/{ticker}/candlesticks", CandleRoutes.OfMarket),
        new("GET", "/series/{series_ticker}/events/{ticker}/candlesticks", CandleRoutes.OfEvent),

        new("GET", "/historical/cutoff", Archive.GetCutoff),
        new("GET", "/historical/markets", MarketRoutes.ListArchived),
        new("GET", "/historical/markets/{ticker}", MarketRoutes.GetArchived),
        new("GET", "/historical/markets/{ticker}/candlesticks", CandleRoutes.OfArchivedMarket),
        new("GET", "/historical/trades", TradeRoutes.ListArchived),
        new("GET", "/historical/orders", OrderLookupRoutes.ListArchived, Read),
        new("GET", "/historical/fills", FillRoutes.ListArchived, Read),
        new("GET", "/historical/positions", PositionRoutes.ListArchived, Read),

        new("GET", "/communications/id", RfqRoutes.OwnId, Read),
        new("GET", "/communications/rfqs", RfqRoutes.List, Read),
        new("POST", "/communications/rfqs", RfqRoutes.Create, Trade, Toll.Negotiation),
        new("GET", "/communications/rfqs/{rfq_id}", RfqRoutes.Get, Read),
        new("DELETE", "/communications/rfqs/{rfq_id}", RfqRoutes.Delete, Trade, Toll.Negotiation),
        .. OfQuote("/communications/rfqs/{rfq_id}/quotes/{quote_id}", Toll.Confirmation),
        new("GET", "/communications/quotes", QuoteRoutes.List, Read),
        new("POST", "/communications/quotes", QuoteRoutes.Create, Trade, Toll.Quote),
        .. OfQuote("/communications/quotes/{quote_id}", Toll.Negotiation),

        .. UnbackedOperations.All,
    ];

    /// <summary>The table as a dialect serves it.</summary>
    public static IEnumerable<Operation> In(RestDialect dialect) => All.Select(operation =>
        operation.OnceRetired is null || dialect.ServesRetiredRoutes
            ? operation
            : new Operation(operation.Method, operation.Path, Operation.Always(operation.OnceRetired))
            {
                OnceRetired = operation.OnceRetired,
            });

    private static Operation[] OfQuote(string path, Toll toConfirm) =>
    [
        new("GET", path, QuoteRoutes.Get, Read, Toll.Lookup),
        new("DELETE", path, QuoteRoutes.Delete, Trade, Toll.Quote),
        new("PUT", $"{path}/accept", QuoteRoutes.Accept, Trade, Toll.Negotiation),
        new("PUT", $"{path}/confirm", QuoteRoutes.Confirm, Trade, toConfirm),
    ];

    private static IEnumerable<Operation> SupersededByV2(params Operation[] operations) =>
        operations.Select(operation => operation with { OnceRetired = UseV2 });

    private static IEnumerable<Operation> SpanningSubaccounts(params Operation[] operations) =>
        operations.Select(operation => operation with { SpansSubaccounts = true });
}

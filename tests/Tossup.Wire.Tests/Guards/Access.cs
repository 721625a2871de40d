namespace Tossup.Wire.Tests.Guards;

/// <summary>
/// Who may call what, written down apart from the product's own tables. A route or a channel fails the tests until it is here.
/// Control calls need no row: every one that the router has is tried without the token.
/// </summary>
internal static class Access
{
    /// <summary>Below /trade-api/v2, with no key.</summary>
    public static string[] PublicRoutes { get; } = Rows("""
        GET:/account/endpoint_costs  GET:/concert_cancellation_markets/availability  GET:/events  GET:/events/fee_changes
        GET:/events/multivariate  GET:/events/{event_ticker}  GET:/events/{event_ticker}/metadata  GET:/exchange/announcements
        GET:/exchange/schedule  GET:/exchange/status  GET:/exchange/user_data_timestamp  GET:/historical/cutoff
        GET:/historical/markets  GET:/historical/markets/{ticker}  GET:/historical/markets/{ticker}/candlesticks
        GET:/historical/trades  GET:/incentive_programs  GET:/incentive_schedules  GET:/live_data/batch
        GET:/live_data/events/{event_ticker}  GET:/live_data/milestone/{milestone_id}
        GET:/live_data/milestone/{milestone_id}/game_stats  GET:/live_data/weather/{city}
        GET:/live_data/weather/{city}/calibrations  GET:/live_data/{type}/milestone/{milestone_id}  GET:/markets
        GET:/markets/candlesticks  GET:/markets/orderbooks  GET:/markets/trades  GET:/markets/{ticker}
        GET:/markets/{ticker}/orderbook  GET:/milestones  GET:/milestones/{milestone_id}  GET:/multivariate_event_collections
        GET:/multivariate_event_collections/{collection_ticker}
        GET:/multivariate_event_collections/{collection_ticker}/lookup  GET:/search/filters_by_sport
        GET:/search/tags_by_categories  GET:/series  GET:/series/fee_changes  GET:/series/{series_ticker}
        GET:/series/{series_ticker}/events/{ticker}/candlesticks  GET:/series/{series_ticker}/markets/{ticker}/candlesticks
        GET:/structured_targets  GET:/structured_targets/{structured_target_id}  GET:/weather_point_markets/availability
        """);

    /// <summary>Below /trade-api/v2, with a key. All but a GET need one that may write.</summary>
    public static string[] PrivateRoutes { get; } = Rows("""
        POST:/account/api_usage_level/upgrade  GET:/account/api_usage_level/volume_progress  GET:/account/limits
        GET,POST:/api_keys  POST:/api_keys/generate  DELETE:/api_keys/{api_key}
        GET,POST:/communications/block-trade-proposals
        DELETE:/communications/block-trade-proposals/{block_trade_proposal_id}
        POST:/communications/block-trade-proposals/{block_trade_proposal_id}/reject
        POST:/communications/block-trade-proposals/{block_trade_proposal_id}/accept  GET:/communications/id
        GET,POST:/communications/quotes  GET,DELETE:/communications/quotes/{quote_id}
        PUT:/communications/quotes/{quote_id}/accept  PUT:/communications/quotes/{quote_id}/confirm
        GET,POST:/communications/rfqs  GET,DELETE:/communications/rfqs/{rfq_id}
        GET,DELETE:/communications/rfqs/{rfq_id}/quotes/{quote_id}  PUT:/communications/rfqs/{rfq_id}/quotes/{quote_id}/accept
        PUT:/communications/rfqs/{rfq_id}/quotes/{quote_id}/confirm  POST:/concert_cancellation_markets
        GET:/concert_cancellation_markets/concerts  GET:/concert_cancellation_markets/concerts/search  GET:/fcm/orders
        GET:/fcm/fills
        GET:/fcm/positions  POST:/fcm/positions/transfers  GET,POST:/fcm/subtraders  GET,PUT:/fcm/subtraders/blocked_categories
        GET,PUT,DELETE:/fcm/subtraders/event_contract_daily_cap  GET:/historical/fills  GET:/historical/orders
        GET:/historical/positions  POST:/multivariate_event_collections/{collection_ticker}
        PUT:/multivariate_event_collections/{collection_ticker}/lookup  GET:/portfolio/balance  GET:/portfolio/credit_history
        GET:/portfolio/deposits  POST,DELETE:/portfolio/events/orders  POST,DELETE:/portfolio/events/orders/batched
        DELETE:/portfolio/events/orders/{order_id}  POST:/portfolio/events/orders/{order_id}/amend
        POST:/portfolio/events/orders/{order_id}/decrease  GET:/portfolio/fills
        POST:/portfolio/intra_exchange_instance_transfer  GET:/portfolio/intra_exchange_instance_transfers
        GET:/portfolio/intra_exchange_instance_transfers/{transfer_id}  GET:/portfolio/order_groups
        POST:/portfolio/order_groups/create  GET,DELETE:/portfolio/order_groups/{order_group_id}
        PUT:/portfolio/order_groups/{order_group_id}/limit  PUT:/portfolio/order_groups/{order_group_id}/reset
        PUT:/portfolio/order_groups/{order_group_id}/trigger  POST,GET:/portfolio/orders
        POST,DELETE:/portfolio/orders/batched  GET:/portfolio/orders/queue_positions  DELETE,GET:/portfolio/orders/{order_id}
        POST:/portfolio/orders/{order_id}/amend  POST:/portfolio/orders/{order_id}/decrease
        GET:/portfolio/orders/{order_id}/queue_position  GET:/portfolio/positions  GET:/portfolio/settlements
        POST:/portfolio/subaccounts  GET:/portfolio/subaccounts/balances  GET,PUT:/portfolio/subaccounts/netting
        POST:/portfolio/subaccounts/transfer  GET:/portfolio/subaccounts/transfers
        GET:/portfolio/summary/total_resting_order_value  POST,GET:/portfolio/target_balance_allocation
        GET:/portfolio/withdrawals  GET:/series/{series_ticker}/events/{ticker}/forecast_percentile_history
        POST:/weather_point_markets
        """);

    /// <summary>The rest of the port. A star is any method, and those routes have tests of their own.</summary>
    public static string[] OtherRoutes { get; } = Rows("""
        GET:/  GET:/console.css  GET:/console.js  GET:/icon.svg  GET:/licenses.txt  GET:/healthz  GET:/metrics
        *:/trade-api/ws/v2  *:/trade-api/v2/{**path}
        """);

    public static string[] PublicChannels { get; } =
    [
        "orderbook_delta", "ticker", "trade", "market_lifecycle_v2", "multivariate_market_lifecycle", "cfbenchmarks_value",
        "cfbenchmarks_value_5hz", "pyth_value", "ebattle_scores",
    ];

    public static string[] PrivateChannels { get; } =
        ["fill", "user_orders", "market_positions", "order_group_updates", "communications"];

    private static string[] Rows(string table) =>
    [
        .. from row in table.Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
           from method in row.Split(':')[0].Split(',')
           select $"{method} {row.Split(':')[1]}",
    ];
}

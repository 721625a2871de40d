using Tossup.Engine;
using static Tossup.Engine.KeyScopes;

namespace Tossup.Api;

/// <summary>The rest of the route table: operations of Kalshi's that have nothing behind them here.</summary>
internal static class UnbackedOperations
{
    private const string BlockTrades = "block trades";
    private const string Combos = "creating or looking up combo markets";
    private const string OnRequest = "markets that are created on request";
    private const string Customers = "managing an FCM's customers over REST";
    private const string Proposal = "/communications/block-trade-proposals/{block_trade_proposal_id}";

    public static IReadOnlyList<Operation> All { get; } =
    [
        EmptyList("/exchange/announcements", "announcements") with { OnceRetired = ApiError.NotFound },
        EmptyList("/series/fee_changes", "series_fee_change_arr"),
        EmptyList("/events/fee_changes", "event_fee_changes", "cursor"),
        EmptyList("/series/{series_ticker}/events/{ticker}/forecast_percentile_history", "forecast_history")
            with { Scope = Read },
        Empty("/portfolio/target_balance_allocation", Reply.Ok(json =>
        {
            json.EmptyArray("allocations");
            json.Text("resting_margin_reservation", "sum");
        })) with { Scope = Read },
        EmptyList("/portfolio/credit_history", "credits", "cursor") with { Scope = Read },
        EmptyList("/incentive_programs", "incentive_programs", "next_cursor"),
        Requiring("limit", EmptyList("/milestones", "milestones", "cursor")),
        NoItem("/milestones/{milestone_id}"),
        EmptyList("/structured_targets", "structured_targets", "cursor"),
        NoItem("/structured_targets/{structured_target_id}"),
        EmptyList("/multivariate_event_collections", "multivariate_contracts", "cursor"),
        NoItem("/multivariate_event_collections/{collection_ticker}"),
        NoItem("/multivariate_event_collections/{collection_ticker}/lookup") with { OnceRetired = ApiError.NotFound },
        Requiring("milestone_ids", EmptyList("/live_data/batch", "live_datas")),
        NoItem("/live_data/events/{event_ticker}"),
        NoItem("/live_data/milestone/{milestone_id}"),
        NoItem("/live_data/milestone/{milestone_id}/game_stats"),
        NoItem("/live_data/{type}/milestone/{milestone_id}"),
        NoItem("/live_data/weather/{city}"),
        NoItem("/live_data/weather/{city}/calibrations"),
        Empty("/search/tags_by_categories", Reply.Ok(json => json.EmptyObject("tags_by_categories"))),
        Empty("/search/filters_by_sport", Reply.Ok(json =>
        {
            json.EmptyObject("filters_by_sports");
            json.EmptyArray("sport_ordering");
        })),

        Unsupported("POST", "/portfolio/target_balance_allocation", KeyScopes.Transfer, "automatic rebalancing between shards")
            with { Toll = Toll.Write },
        Unsupported("POST", "/multivariate_event_collections/{collection_ticker}", Trade, Combos),
        Unsupported("PUT", "/multivariate_event_collections/{collection_ticker}/lookup", Read, Combos)
            with { OnceRetired = ApiError.NotFound },
        Unsupported("GET", "/fcm/subtraders", Read, Customers),
        Unsupported("POST", "/fcm/subtraders", FcmRisk, Customers),
        Unsupported("POST", "/fcm/positions/transfers", Trade, Customers),
        Unsupported("GET", "/fcm/subtraders/blocked_categories", Read, Customers),
        Unsupported("PUT", "/fcm/subtraders/blocked_categories", FcmRisk, Customers),
        Unsupported("GET", "/fcm/subtraders/event_contract_daily_cap", Read, Customers),
        Unsupported("PUT", "/fcm/subtraders/event_contract_daily_cap", FcmRisk, Customers),
        Unsupported("DELETE", "/fcm/subtraders/event_contract_daily_cap", FcmRisk, Customers),
        Unsupported("GET", "/communications/block-trade-proposals", ReadBlockTrades, BlockTrades),
        Unsupported("POST", "/communications/block-trade-proposals", Trade, BlockTrades),
        Unsupported("DELETE", Proposal, Trade, BlockTrades),
        Unsupported("POST", $"{Proposal}/accept", AcceptBlockTrades, BlockTrades) with { Toll = Toll.Write },
        Unsupported("POST", $"{Proposal}/reject", AcceptBlockTrades, BlockTrades),
        Unsupported("POST", "/weather_point_markets", Trade, OnRequest) with { Toll = Toll.Write },
        Unsupported("GET", "/weather_point_markets/availability", None, OnRequest),
        Unsupported("POST", "/concert_cancellation_markets", Trade, OnRequest),
        Unsupported("GET", "/concert_cancellation_markets/availability", None, OnRequest),
        Unsupported("GET", "/concert_cancellation_markets/concerts", Read, OnRequest),
        Unsupported("GET", "/concert_cancellation_markets/concerts/search", Read, OnRequest),
        Unsupported("GET", "/incentive_schedules", None, "incentive schedules"),
    ];

    public static ApiError NotSupported(string feature) => new(501, "not_implemented", $"Tossup does not support {feature}");

    private static Operation EmptyList(string path, string list, string? cursor = null) => Empty(path, Reply.Ok(json =>
    {
        json.EmptyArray(list);
        if (cursor is not null) json.Text(cursor, "");
    }));

    private static Operation Requiring(string parameter, Operation operation) => operation with
    {
        Handler = call =>
        {
            if (!call.Query.Has(parameter))
            {
                call.Query.RefuseIfStrict($"GET {operation.Path} with no {parameter}", Query.Missing(parameter));
            }

            return operation.Handler(call);
        },
    };

    private static Operation NoItem(string path) => Empty(path, ApiError.NotFound);

    private static Operation Empty(string path, Reply reply) =>
        new("GET", path, Operation.Always(reply)) { Support = Support.Empty };

    private static Operation Unsupported(string method, string path, KeyScopes scope, string feature) =>
        new(method, path, Operation.Always(NotSupported(feature)), scope) { Support = Support.Unsupported };
}

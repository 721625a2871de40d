using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Finds events, and writes Kalshi's Event object.</summary>
internal static class EventRoutes
{
    private const int MaxPage = 200;

    private static readonly Descriptions Descriptions = new(
        "event_ticker", "series_ticker", "exchange_index", "collateral_return_type", "last_updated_ts", "markets",
        "fee_type_override", "fee_multiplier_override", "available_on_brokers");

    /// <summary>When the event says it last changed, or else when its newest market was created.</summary>
    public static Timestamp UpdatedAt(ListedEvent listed) =>
        Descriptions[listed.Listing.Details].Time("last_updated_ts")
        ?? listed.Markets.Select(market => market.Listing.CreatedAt).DefaultIfEmpty().Max();

    public static ValueTask<Reply> List(Call call)
    {
        Query query = call.Query;
        HashSet<string>? tickers = query.List("tickers")?.ToHashSet();
        Stage? stage = MarketWords.ReadStage(query, explains: false);
        if (stage == Stage.Paused)
        {
            query.RefuseIfStrict("status=paused to /events", ApiError.BadRequest with { Cause = "only a market can be paused" });
        }

        // The list of milestones is there whether or not it is asked for.
        query.Flag("with_milestones");
        Timestamp? closesFrom = query.Time("min_close_ts");
        Timestamp? updatedFrom = query.Time("min_updated_ts");
        return List(call, query.CheckedPaging(MaxPage), withMilestones: true, listed =>
            CollectionOf(listed) is null
            && tickers?.Contains(listed.Listing.Ticker) != false
            && (stage is null || listed.Markets.Any(market => MarketWords.StageOf(market) == stage))
            && (closesFrom is null || listed.Markets.Any(market => market.Phase.ClosesAt >= closesFrom))
            && (updatedFrom is null || UpdatedAt(listed) >= updatedFrom));
    }

    public static ValueTask<Reply> ListCombos(Call call)
    {
        string? asked = call.Query.Text("collection_ticker");
        if (asked is not null && call.Query.Text("series_ticker") is not null)
        {
            call.Query.Refuse("collection_ticker", "cannot be given with series_ticker");
        }

        return List(call, call.Query.Paging(max: MaxPage), withMilestones: false, listed =>
            CollectionOf(listed) is string collection && collection == (asked ?? collection));
    }

    public static ValueTask<Reply> Get(Call call)
    {
        bool nested = call.Query.Flag("with_nested_markets") == true;
        bool withMarkets = call.Query.Flag("exclude_markets") != true;
        if (nested && !withMarkets) call.Query.Refuse("exclude_markets", "cannot be given with with_nested_markets");
        return MarketViewer.ShowAsync(call, (markets, viewer) =>
        {
            if (markets.FindEvent(call.PathValue("event_ticker")) is not ListedEvent listed) return ApiError.NotFound;
            var view = EventView.Of(listed, viewer, withMarkets ? Archive.LiveMarkets(call) : null);
            bool isBeside = !(nested && call.Dialect.ListsMarketsOfEventOnce);
            return Reply.Ok(json =>
            {
                json.Object("event", nested ? view : view with { Markets = null }, Write);
                json.Objects("markets", isBeside ? view.Markets ?? [] : [], MarketView.Write);
            });
        });
    }

    public static ValueTask<Reply> Metadata(Call call) => call.TransactAsync(exchange =>
    {
        if (exchange.State.Markets.FindEvent(call.PathValue("event_ticker")) is not ListedEvent listed) return ApiError.NotFound;
        Description description = Descriptions[listed.Listing.Details];
        string[] tickers = [.. listed.Markets.Select(market => market.Listing.Ticker)];
        return Reply.Ok(json =>
        {
            json.Text("image_url", description.Text("image_url") ?? "");
            description.Write(json, "settlement_sources");
            if (description.Lacks("settlement_sources")) json.EmptyArray("settlement_sources");
            json.Objects("market_details", tickers, (entry, ticker) =>
            {
                entry.Text("market_ticker", ticker);
                entry.Text("image_url", "");
                entry.Text("color_code", "");
            });
        });
    });

    private static ValueTask<Reply> List(Call call, Paging paging, bool withMilestones, Func<ListedEvent, bool> matches)
    {
        string? series = call.Query.Text("series_ticker");
        Func<Market, bool>? shown = call.Query.Flag("with_nested_markets") == true ? Archive.LiveMarkets(call) : null;
        return MarketViewer.ShowAsync(call, (markets, viewer) =>
        {
            Page<EventView> page = (call.Dialect.SortsMarkets ? LastToCloseFirst(markets) : paging.Cut(markets.Events, Matches))
                .Copy(listed => EventView.Of(listed, viewer, shown));
            return Reply.Ok(json =>
            {
                json.Objects("events", page.Rows, Write);
                if (withMilestones) json.EmptyArray("milestones");
                json.Text("cursor", page.Cursor);
            });
        });

        bool Matches(ListedEvent listed) => (series is null || series == listed.Series.Ticker) && matches(listed);

        Page<ListedEvent> LastToCloseFirst(MarketRegistry markets) => paging
            .CutByRank(markets.Events.Index().Where(row => Matches(row.Item)), row => (LastClose(row.Item), row.Index))
            .Copy(row => row.Item);
    }

    private static long LastClose(ListedEvent listed) =>
        listed.Markets.Select(market => market.Phase.ClosesAt.UnixMicros).DefaultIfEmpty().Max();

    private static string? CollectionOf(ListedEvent listed) =>
        listed.Markets is [Market first, ..] ? MarketView.CollectionOf(first) : null;

    private static void Write(KalshiWriter json, EventView view)
    {
        EventListing listing = view.Listing;
        json.Text("event_ticker", listing.Ticker);
        json.Text("series_ticker", listing.SeriesTicker);
        json.Integer("exchange_index", view.Shard);
        json.Text("collateral_return_type", MarketWords.Netting[listing.Netting]);
        json.Time("last_updated_ts", view.UpdatedAt);
        if (listing.FeeTypeOverride is FeeType fees) json.Text("fee_type_override", MarketWords.Fees[fees]);
        if (listing.FeeMultiplierOverride is int multiplier)
        {
            json.Number("fee_multiplier_override", multiplier, FeeSchedule.MultiplierDecimals);
        }

        Description description = Descriptions[listing.Details];
        description.Write(json);
        description.Default(json, "title", listing.Ticker);
        description.Default(json, "sub_title", "");
        description.Default(json, "category", "");
        description.Default(json, "strike_period", "");
        if (description.Lacks("mutually_exclusive"))
        {
            json.Flag("mutually_exclusive", listing.Netting == NettingType.MutuallyExclusive);
        }
        json.Retired?.Flag("available_on_brokers", description["available_on_brokers"].ValueKind == JsonValueKind.True);
        if (description.Lacks("product_metadata")) json.EmptyObject("product_metadata");
        if (description.Lacks("settlement_sources")) json.EmptyArray("settlement_sources");
        if (view.Markets is null || (view.Markets is [] && json.Dialect.LeavesOutEmptyMarketData)) return;

        json.Objects("markets", view.Markets, MarketView.Write);
    }

    private sealed record EventView(EventListing Listing, int Shard, Timestamp UpdatedAt, MarketView[]? Markets)
    {
        /// <param name="shown">Picks the markets that go with it. Null leaves the list out.</param>
        public static EventView Of(ListedEvent listed, MarketViewer viewer, Func<Market, bool>? shown) => new(
            listed.Listing,
            listed.Markets is [Market first, ..] ? first.Listing.Shard : 0,
            EventRoutes.UpdatedAt(listed),
            shown is null ? null : [.. listed.Markets.Where(shown).Select(viewer.View)]);
    }
}

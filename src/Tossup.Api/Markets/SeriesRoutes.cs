using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Finds series, in order of listing, and writes Kalshi's Series object.</summary>
internal static class SeriesRoutes
{
    private static readonly Descriptions Descriptions = new(
        "ticker", "fee_type", "fee_multiplier", "volume", "last_updated_ts", "exchange_index", "product_metadata");

    public static ValueTask<Reply> List(Call call)
    {
        Query query = call.Query;
        string? category = query.Text("category");
        string[]? tags = query.List("tags");
        Timestamp? updatedFrom = query.Time("min_updated_ts");
        bool withMetadata = query.Flag("include_product_metadata") == true;
        bool withVolume = query.Flag("include_volume") == true;
        return call.TransactAsync(exchange =>
        {
            ILookup<string, ListedEvent> events = exchange.State.Markets.Events.ToLookup(listed => listed.Series.Ticker);
            SeriesView[] found =
            [
                .. exchange.State.Markets.Series
                    .Select(series => new SeriesView(series, events[series.Ticker], withVolume, withMetadata))
                    .Where(series => (category is null || series.Categories.Contains(category))
                        && tags?.Intersect(series.Description.Texts("tags")).Any() != false
                        && !(series.UpdatedAt < updatedFrom)),
            ];
            return Reply.Ok(json =>
            {
                if (found is []) WriteNone(json, "series");
                else json.Objects("series", found, SeriesView.Write);
            });
        });
    }

    public static ValueTask<Reply> Get(Call call)
    {
        bool withVolume = call.Query.Flag("include_volume") == true;
        return call.TransactAsync(exchange =>
        {
            MarketRegistry markets = exchange.State.Markets;
            if (markets.FindSeries(call.PathValue("series_ticker")) is not SeriesListing series) return ApiError.NotFound;
            ListedEvent[] events = [.. markets.Events.Where(listed => listed.Series.Ticker == series.Ticker)];
            var view = new SeriesView(series, events, withVolume, withMetadata: true);
            return Reply.Ok(json => json.Object("series", view, SeriesView.Write));
        });
    }

    private static void WriteNone(KalshiWriter json, string list)
    {
        if (json.Dialect.LeavesOutEmptyMarketData) json.Null(list);
        else json.EmptyArray(list);
    }

    private sealed class SeriesView
    {
        private readonly SeriesListing _listing;
        private readonly int _shard;
        private readonly Quantity? _volume;
        private readonly bool _withMetadata;

        public SeriesView(SeriesListing listing, IEnumerable<ListedEvent> events, bool withVolume, bool withMetadata)
        {
            IEnumerable<Market> markets = events.SelectMany(listed => listed.Markets);
            (_listing, _withMetadata) = (listing, withMetadata);
            _shard = markets.FirstOrDefault()?.Listing.Shard ?? 0;
            _volume = withVolume ? markets.Sum(market => market.Tape.Volume) : null;
            Description = Descriptions[listing.Details];
            UpdatedAt = Description.Time("last_updated_ts") ?? events.Select(EventRoutes.UpdatedAt).DefaultIfEmpty().Max();
        }

        public Description Description { get; }

        public Timestamp UpdatedAt { get; }

        public IEnumerable<string> Categories =>
            Description.Lacks("categories") && Description.Text("category") is { Length: > 0 } primary
                ? [primary]
                : Description.Texts("categories");

        public static void Write(KalshiWriter json, SeriesView series)
        {
            (SeriesListing listing, Description description) = (series._listing, series.Description);
            json.Text("ticker", listing.Ticker);
            json.Integer("exchange_index", series._shard);
            json.Text("fee_type", MarketWords.Fees[listing.Fees.Type]);
            json.Number("fee_multiplier", listing.Fees.Multiplier, FeeSchedule.MultiplierDecimals);
            json.Time("last_updated_ts", series.UpdatedAt);
            if (series._volume is Quantity volume) json.CountPair("volume", volume);
            if (series._withMetadata) description.Write(json, "product_metadata");

            description.Write(json);
            description.Default(json, "title", listing.Ticker);
            description.Default(json, "frequency", "custom");
            description.Default(json, "category", "");
            description.Default(json, "contract_url", "");
            description.Default(json, "contract_terms_url", "");
            if (description.Lacks("categories")) json.Texts("categories", series.Categories);
            if (description.Lacks("tags")) WriteNone(json, "tags");
            if (description.Lacks("settlement_sources")) json.EmptyArray("settlement_sources");
            if (description.Lacks("additional_prohibitions")) WriteNone(json, "additional_prohibitions");
        }
    }
}

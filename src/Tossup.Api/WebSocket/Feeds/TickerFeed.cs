using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The ticker channel. It follows markets only while someone subscribes.</summary>
/// <param name="interval">How long changes are gathered. Zero sends them with each record.</param>
internal sealed class TickerFeed(Hub hub, TimeSpan interval)
{
    private readonly Dictionary<MarketId, WatchedMarket> _watched = [];
    private readonly Dictionary<MarketId, Quantity> _lastSizes = [];
    private readonly OrderedDictionary<MarketId, TickerValues> _beforeRecord = [];
    private readonly HashSet<MarketId> _changed = [];
    private ITimer? _window;

    /// <summary>The engine does not keep a last trade's size. Only the publishing turn uses this, so it needs no lock.</summary>
    public void NoteTrades(RecordBatch batch)
    {
        foreach (JournalRecord record in batch)
        {
            foreach (Event happened in record.Events)
            {
                if (happened.Kind == EventKind.OrderFilled)
                {
                    _lastSizes[happened.Filled.Order.Market] = happened.Filled.Fill.Quantity;
                }
            }
        }
    }

    public void Start(MarketCopy market, long clock) => Watch(market, _lastSizes.GetValueOrDefault(market.Id), clock);

    public void ForgetIfUnwatched()
    {
        if (hub.Audience.Has(Channel.Ticker)) return;

        _watched.Clear();
        _changed.Clear();
    }

    public void Publish(JournalRecord record)
    {
        if (!hub.Audience.Has(Channel.Ticker)) return;

        _beforeRecord.Clear();
        foreach (Event happened in record.Events)
        {
            if (happened.Notice is MarketListed { Listing: MarketListing listing } listed)
            {
                var empty = new BookView(listing.Ticker, [], []);
                Watch(new MarketCopy(listed.Market, empty, listing.OpeningPrice, default, default), default, record.Sequence);
            }

            MarketId id = happened.ChangesOrder ? happened.Order.Market : (happened.Notice as PositionSettled)?.Market ?? default;
            if (!_watched.TryGetValue(id, out WatchedMarket? market)) continue;

            _beforeRecord.TryAdd(id, market.Values);
            market.Apply(happened);
        }

        foreach ((MarketId id, TickerValues before) in _beforeRecord)
        {
            if (!_watched.TryGetValue(id, out WatchedMarket? market) || market.Values == before) continue;

            market.AsOf = (record.Sequence, record.Time);
            if (interval == TimeSpan.Zero) Send(id);
            else if (_changed.Add(id)) _window ??= hub.After(interval, Flush);
        }
    }

    public Frame Describe(MarketId id)
    {
        (TickerValues values, (long clock, Timestamp at)) = (_watched[id].Values, _watched[id].AsOf);
        KalshiWriter json = hub.Frames.Start("ticker");
        hub.Frames.WriteMarket(id);
        json.PricePair("price", values.LastPrice);
        json.PricePair("yes_bid", values.Yes.Price);
        json.PricePair("yes_ask", values.No.Price.Complement);
        json.CountPair("volume", values.Volume);
        json.CountPair("open_interest", values.OpenInterest);

        // Kalshi values every contract at half a dollar here, whatever its price.
        json.Integer("dollar_volume", values.Volume.WholeContracts / 2);
        json.Integer("dollar_open_interest", values.OpenInterest.WholeContracts / 2);
        json.Contracts("yes_bid_size_fp", values.Yes.Quantity);
        json.Contracts("yes_ask_size_fp", values.No.Quantity);
        json.Contracts("last_trade_size_fp", values.LastSize);
        hub.Frames.WriteUnixTimes(at);
        json.Time("time", hub.Dialect.Truncate(at));
        json.Retired?.Integer("Clock", clock);
        return hub.Frames.Finish();
    }

    private void Watch(MarketCopy market, Quantity lastSize, long clock) =>
        _watched[market.Id] = new WatchedMarket(market, lastSize) { AsOf = (clock, hub.Frames.Now) };

    private void Flush()
    {
        _window?.Dispose();
        _window = null;
        MarketId[] changed = [.. _changed];
        _changed.Clear();
        foreach (MarketId id in changed) Send(id);
    }

    private void Send(MarketId id)
    {
        string ticker = hub.Directory[id].Ticker;
        if (hub.Audience.Has(Channel.Ticker, ticker)) hub.Audience.Publish(Channel.Ticker, ticker, Describe(id));
    }
}

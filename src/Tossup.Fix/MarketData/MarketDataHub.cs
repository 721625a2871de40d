using Tossup.Engine;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.MarketData;

/// <summary>
/// Turns durable records into market data. One lock guards every subscription, and whoever holds it never waits for a socket
/// or for the exchange. It hears of no record until the first client has logged on.
/// </summary>
internal sealed class MarketDataHub(TradingVenue venue) : IFeed, IDisposable
{
    private readonly Lock _lock = new();

    // By ticker, since a market may be asked for before it is listed.
    private readonly Dictionary<string, WatchedBook> _books = [];
    private readonly HashSet<Subscriber> _subscribers = [];
    private readonly HashSet<Subscriber> _reached = [];
    private readonly List<WatchedBook> _changed = [];
    private readonly List<Entry> _update = [];
    private IDisposable? _subscription;

    public VenueDirectory Directory => venue.Directory;

    public void Join(Subscriber subscriber)
    {
        lock (_lock)
        {
            _subscribers.Add(subscriber);
            _subscription ??= venue.Subscribe(this);
        }
    }

    public void Leave(Subscriber subscriber)
    {
        lock (_lock)
        {
            Unwatch(subscriber, tickers: null);
            _subscribers.Remove(subscriber);
        }
    }

    /// <summary>Sends snapshots after every record that they reflect and before any other, and subscribes if asked to.</summary>
    /// <exception cref="VenueUnavailableException">The exchange has failed or stopped.</exception>
    public async Task WatchAsync(Subscriber subscriber, string[] tickers, EntryTypes types, bool subscribes) =>
        await venue.ReadLatestAsync(exchange =>
        {
            Entry[][] books = Array.ConvertAll(tickers, ticker => LevelsOf(exchange.State.Markets.Find(ticker)));
            Timestamp now = exchange.Now;
            exchange.WhenPublished(() =>
            {
                lock (_lock)
                {
                    foreach ((string ticker, Entry[] levels) in tickers.Zip(books))
                    {
                        if (subscribes) Watch(subscriber, ticker, levels, types);
                        ExecId? id = _books.GetValueOrDefault(ticker)?.LastChange;
                        if (types != EntryTypes.Trades) subscriber.WriteSnapshot(ticker, levels, types, now, id);
                    }
                }
            });
            return true;
        });

    /// <param name="tickers">Null for all.</param>
    public void Unwatch(Subscriber subscriber, string[]? tickers)
    {
        lock (_lock)
        {
            foreach (string ticker in tickers ?? [.. subscriber.Books])
            {
                if (!subscriber.Books.Remove(ticker)) continue;

                _books[ticker].Subscribers.Remove(subscriber);
                if (_books[ticker].Subscribers.Count == 0) _books.Remove(ticker);
            }
        }
    }

    /// <summary>False if the subscriber already follows as many other markets as it may.</summary>
    public bool TryFollowStatus(Subscriber subscriber, string ticker, int most)
    {
        lock (_lock)
        {
            if (subscriber.Statuses.Count < most) subscriber.Statuses.Add(ticker);
            return subscriber.Statuses.Contains(ticker);
        }
    }

    public void UnfollowStatus(Subscriber subscriber, string ticker)
    {
        lock (_lock) subscriber.Statuses.Remove(ticker);
    }

    public void Publish(RecordBatch batch)
    {
        lock (_lock)
        {
            if (_subscribers.Count == 0) return;

            try
            {
                foreach (JournalRecord record in batch) Publish(record);
                foreach (Subscriber subscriber in _reached) subscriber.Connection.Outbox.Flush();
                _reached.Clear();
            }
            catch
            {
                // A client must never go on with a book that has a hole in it.
                foreach (Subscriber subscriber in _subscribers) subscriber.Connection.End("Market data failed");
                throw;
            }
        }
    }

    public void Dispose() => _subscription?.Dispose();

    /// <summary>Bids and then offers, each best first.</summary>
    private static Entry[] LevelsOf(Market? market)
    {
        return market is null ? [] : [.. Of(Side.Buy), .. Of(Side.Sell)];

        IEnumerable<Entry> Of(Side side) =>
            market.Book[side].Levels.Select(level => new Entry(Entry.TypeOf(side), level.Price, level.Quantity));
    }

    /// <summary>Opening or closing has none, and nor has a dispute.</summary>
    private static SecurityTradingStatus? StatusOf(MarketPhaseChanged changed) =>
        (changed.Previous.Status, changed.Phase.Status) switch
        {
            (not MarketStatus.Inactive, MarketStatus.Inactive) => SecurityTradingStatus.TradingHalt,
            (MarketStatus.Inactive, MarketStatus.Active) => SecurityTradingStatus.Resume,
            (_, MarketStatus.Determined or MarketStatus.Amended) => SecurityTradingStatus.Determined,
            (_, MarketStatus.Finalized) => SecurityTradingStatus.Settled,
            _ => null,
        };

    private void Watch(Subscriber subscriber, string ticker, Entry[] levels, EntryTypes types)
    {
        if (!_books.TryGetValue(ticker, out WatchedBook? book)) _books[ticker] = book = new WatchedBook(ticker, levels);
        book.Subscribers[subscriber] = types;
        subscriber.Books.Add(ticker);
    }

    private void Publish(in JournalRecord record)
    {
        for (int index = 0; index < record.Events.Count; index++)
        {
            Event happened = record.Events[index];
            if (happened.Notice is MarketPhaseChanged changed && StatusOf(changed) is { } status)
            {
                PublishUpdates(record.Time);
                PublishStatus(Directory[changed.Market].Ticker, status);
            }

            if (!happened.ChangesOrder) continue;

            MarketListing market = Directory[happened.Order.Market];
            if (!_books.TryGetValue(market.Ticker, out WatchedBook? book)) continue;

            bool hadUpdate = book.HasUpdate;
            book.Note(happened, new ExecId(record.Sequence, index, market.Shard));
            if (book.HasUpdate && !hadUpdate) _changed.Add(book);
        }

        PublishUpdates(record.Time);
    }

    private void PublishUpdates(Timestamp time)
    {
        foreach (WatchedBook book in _changed)
        {
            _update.Clear();
            book.TakeUpdate(_update);
            foreach ((Subscriber subscriber, EntryTypes types) in book.Subscribers)
            {
                subscriber.WriteUpdate(book, _update, types, time);
                _reached.Add(subscriber);
            }
        }

        _changed.Clear();
    }

    private void PublishStatus(string ticker, SecurityTradingStatus status)
    {
        foreach (Subscriber subscriber in _subscribers)
        {
            if (!subscriber.Statuses.Contains(ticker)) continue;

            subscriber.WriteStatus(ticker, status);
            _reached.Add(subscriber);
            if (status == SecurityTradingStatus.Settled) subscriber.Statuses.Remove(ticker);
        }
    }
}

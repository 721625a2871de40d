using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>
/// Makes one-minute candles. For their bids and asks it follows each book's levels, and stores those between commits.
/// </summary>
internal sealed class CandleMaker(SqliteConnection connection) : IDisposable
{
    private readonly Statement _loadBook = new(connection, "SELECT data FROM books WHERE market = ?");
    private readonly Statement _saveBook = new(connection, "INSERT OR REPLACE INTO books VALUES (?, ?)");
    private readonly Statement _saveCandle = new(connection, "INSERT OR REPLACE INTO candles VALUES (?, ?, ?)");
    private readonly Dictionary<MarketId, Chart> _charts = [];
    private readonly List<Chart> _touched = [];
    private readonly Packer _packer = new();
    private readonly Unpacker _unpacker = new();

    public void Add(EventSpan events, Timestamp time)
    {
        Span<BookChange> changes = stackalloc BookChange[BookChange.MaxPerEvent];
        foreach (Event happened in events)
        {
            foreach (BookChange change in changes[..BookChange.Of(happened, changes)])
            {
                ChartOf(change.Market).Depth(change.Side).Add(change.Side.Pays(change.Price), change.Change);
            }

            if (happened.Kind == EventKind.OrderFilled) AddFill(happened.Filled, time);
        }

        // Only the book between commands counts: nobody could have seen it halfway through a sweep.
        foreach (Chart chart in _touched) AddQuotes(chart, time);
        _touched.Clear();
    }

    public void Save()
    {
        foreach (Chart chart in _charts.Values)
        {
            SaveCandle(chart);
            chart.Asks.WriteTo(chart.Bids.WriteTo(chart.Latest!.WriteTo(_packer.Clear())));
            _saveBook.With(chart.Market.Number).Run(_packer.Written);
        }

        _charts.Clear();
    }

    public void Dispose()
    {
        _loadBook.Dispose();
        _saveBook.Dispose();
        _saveCandle.Dispose();
    }

    private void AddFill(in OrderFilled filled, Timestamp time)
    {
        (Chart chart, Fill fill) = (ChartOf(filled.Order.Market), filled.Fill);
        Quantity before = fill.Position - filled.Order.Side.PositionChange(fill.Quantity);
        Candle candle = CandleAt(chart, time);
        candle = candle with { OpenInterest = candle.OpenInterest + Side.Sell.Closes(fill.Position) - Side.Sell.Closes(before) };
        chart.Latest = !fill.IsTaker ? candle : candle.Then(candle.CarriedTo(candle.End) with
        {
            Trades = PriceBar.Flat(fill.Price),
            Volume = fill.Quantity,
            Turnover = fill.Price * fill.Quantity,
        });
    }

    private void AddQuotes(Chart chart, Timestamp time)
    {
        chart.IsTouched = false;
        if (chart.Latest?.Bid.Close == chart.Bid && chart.Latest.Ask.Close == chart.Ask) return;

        Candle candle = CandleAt(chart, time);
        chart.Latest = candle with
        {
            Bid = candle.Bid.Then(PriceBar.Flat(chart.Bid)),
            Ask = candle.Ask.Then(PriceBar.Flat(chart.Ask)),
        };
    }

    private Candle CandleAt(Chart chart, Timestamp time)
    {
        const long Minute = TimeSpan.MicrosecondsPerMinute;
        var end = new Timestamp((time.UnixMicros + Minute - 1) / Minute * Minute);
        if (chart.Latest is null)
        {
            return new Candle(end, PriceBar.Flat(chart.Bid), PriceBar.Flat(chart.Ask), null, default, default, default, null);
        }
        if (chart.Latest.End == end) return chart.Latest;

        SaveCandle(chart);
        return chart.Latest.CarriedTo(end);
    }

    private void SaveCandle(Chart chart) =>
        _saveCandle.With(chart.Market.Number, chart.Latest!.End.UnixMicros).Run(chart.Latest.WriteTo(_packer.Clear()).Written);

    private Chart ChartOf(MarketId market)
    {
        if (!_charts.TryGetValue(market, out Chart? chart)) _charts.Add(market, chart = Load(market));
        if (!chart.IsTouched) _touched.Add(chart);
        chart.IsTouched = true;
        return chart;
    }

    private Chart Load(MarketId market)
    {
        var chart = new Chart(market);
        if (!_loadBook.With(market.Number).Step()) return chart;

        chart.Latest = Candle.Read(_unpacker.Load(_loadBook.Blob(0)));
        chart.Bids.ReadFrom(_unpacker);
        chart.Asks.ReadFrom(_unpacker);

        // A statement left on a row would hold back SQLite's checkpoints.
        _loadBook.With();
        return chart;
    }

    private sealed class Chart(MarketId market)
    {
        public MarketId Market => market;
        public Depth Bids { get; } = new();
        public Depth Asks { get; } = new();
        public Candle? Latest { get; set; }
        public bool IsTouched { get; set; }
        public Price Bid => Bids.Best;
        public Price Ask => Asks.Best.Complement;

        public Depth Depth(Side side) => side == Side.Buy ? Bids : Asks;
    }

    /// <summary>The contracts on one side of a book, by what that side pays.</summary>
    private sealed class Depth
    {
        private readonly SortedList<int, Quantity> _levels = [];

        public Price Best => Price.FromCenticents(_levels.Count == 0 ? 0 : _levels.GetKeyAtIndex(_levels.Count - 1));

        public void Add(Price pays, Quantity change)
        {
            Quantity total = _levels.GetValueOrDefault(pays.Centicents) + change;
            if (total.IsZero) _levels.Remove(pays.Centicents);
            else _levels[pays.Centicents] = total;
        }

        public Packer WriteTo(Packer packer) => packer.Put(_levels, (to, level) => to.Put(level.Key).Put(level.Value));

        public void ReadFrom(Unpacker from)
        {
            for (int count = from.Int32(); count > 0; count--) Add(from.Price(), from.Quantity());
        }
    }
}

using System.Text;
using Tossup.Engine;
using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>
/// What is known of a recorded feed from reading it through once. So a bad file is refused before anything is played, and
/// each market is listed at the start, on a grid that has all its prices.
/// </summary>
internal sealed class Recording
{
    /// <summary>Each holds all the prices of those before it.</summary>
    private static readonly string[] Grids = ["linear_cent", "tapered_deci_cent", "deci_cent", "center_centi_edge_centi_cent"];

    private readonly OrderedDictionary<string, Sighting> _markets = [];
    private readonly List<string> _remarks = [];

    /// <summary>Snapshots that make sense only in YES prices, less those that make sense only in each side's own.</summary>
    private long _yesPricedVotes;

    private Recording(string path) => Path = path;

    public string Path { get; }
    public long Frames { get; private set; }
    public IEnumerable<string> Tickers => _markets.Keys;
    public IEnumerable<string> Notices => _remarks.Select(remark => $"{Path}: {remark}");

    public static Recording Survey(string path, CancellationToken cancellation)
    {
        var recording = new Recording(path);
        using var reader = new FeedReader(path, yesPriced: false);
        while (reader.Next() is RecordedFrame frame)
        {
            cancellation.ThrowIfCancellationRequested();
            recording.Note(frame);
        }

        if (recording._markets.Count == 0) throw FeedReader.Refusal(path, "it has no order book, trade or ticker frame");

        recording.Conclude(reader);
        return recording;
    }

    public PairedFeed Open() => new(new FeedReader(Path, yesPriced: _yesPricedVotes > 0));

    /// <summary>
    /// Lifecycle frames tell of all Kalshi's markets, and a ticker frame adds nothing where the whole book is known.
    /// </summary>
    public bool Plays(RecordedFrame frame) =>
        _markets.TryGetValue(frame.Ticker, out Sighting? market)
            && !(frame is RecordedBook { IsTopOnly: true } && market.HasDepth);

    /// <summary>A scenario that lists these of its markets.</summary>
    public ScenarioFile Listing(IEnumerable<string> tickers) => new(Path, Encoding.UTF8.GetBytes(JsonText.OfObject(json =>
    {
        json.WriteStartArray("markets");
        foreach (string ticker in tickers)
        {
            json.WriteStartObject();
            json.WriteString("ticker", ticker);
            json.WriteString("price_level_structure", Grids[_markets[ticker].Grid]);
            json.WriteString("last_price_dollars", $"{_markets[ticker].OpeningPrice ?? Price.Zero}");
            json.WriteEndObject();
        }

        json.WriteEndArray();
    })));

    private void Note(RecordedFrame frame)
    {
        Frames++;
        HouseQuote[]? levels = frame switch
        {
            RecordedBook book => book.Levels,
            RecordedDelta delta => [delta.Change],
            RecordedTrade trade => [trade.Maker],
            _ => null,
        };
        if (levels is null) return;

        if (!_markets.TryGetValue(frame.Ticker, out Sighting? market))
        {
            _markets[frame.Ticker] = market = new Sighting { OpeningPrice = (frame as RecordedBook)?.LastPrice };
        }

        foreach (HouseQuote level in levels.Where(QuoteReader.IsQuote))
        {
            while (!GridReader.Named(Grids[market.Grid]).Contains(level.Price)) market.Grid++;
        }

        if (frame is RecordedDelta && !market.HasDepth) market.LacksSnapshot = true;
        market.HasDepth |= frame is RecordedDelta or RecordedBook { IsTopOnly: false };
        if (frame is RecordedBook { IsTopOnly: false }) Vote(levels);
    }

    private void Vote(HouseQuote[] book)
    {
        Price? bid = HouseQuote.Best(book, Side.Buy);
        if (bid >= HouseQuote.Best(book, Side.Sell)) _yesPricedVotes++;
        if (book.Any(level => level.Side == Side.Sell && level.Price.Complement <= bid)) _yesPricedVotes--;
    }

    private void Conclude(FeedReader reader)
    {
        if (reader.Gaps.Describe() is string gaps) _remarks.Add(gaps);
        if (reader.CutShortAt is long line) _remarks.Add($"it ends in the middle of the frame at line {line}, which is left out");
        if (_yesPricedVotes > 0) _remarks.Add("its books give both sides in YES prices (use_yes_price), and are read so");

        var notices = new Notices();
        foreach ((string ticker, _) in _markets.Where(market => market.Value.LacksSnapshot))
        {
            notices.Add(ticker, "deltas come before any snapshot, so the book starts empty");
        }

        _remarks.AddRange(notices.ToLines());
    }

    private sealed class Sighting
    {
        public int Grid { get; set; }
        public Price? OpeningPrice { get; init; }
        public bool HasDepth { get; set; }
        public bool LacksSnapshot { get; set; }
    }
}

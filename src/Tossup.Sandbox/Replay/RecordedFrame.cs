using Tossup.Engine;

namespace Tossup.Sandbox;

/// <summary>What one frame of a recorded feed says happened in a market. Prices are YES prices.</summary>
internal abstract record RecordedFrame(string Ticker)
{
    /// <summary>How long after the first frame it happened. It never goes back.</summary>
    public long OffsetMicros { get; set; }
}

/// <param name="IsTopOnly">A ticker frame, which has only the best bid and ask.</param>
internal sealed record RecordedBook(string Ticker, HouseQuote[] Levels, bool IsTopOnly = false) : RecordedFrame(Ticker)
{
    public Price? LastPrice { get; init; }
}

/// <summary>A delta or a trade, which are the two ways that a feed tells of a match.</summary>
internal abstract record RecordedAtLevel(string Ticker, Side Side, Price Price, Quantity Unpaired) : RecordedFrame(Ticker)
{
    /// <summary>The contracts that left the level, and that no frame of the other kind accounts for.</summary>
    public Quantity Unpaired { get; set; } = Unpaired;
}

/// <summary>A change in one level. Its quantity is negative if contracts left.</summary>
internal sealed record RecordedDelta(string Ticker, HouseQuote Change)
    : RecordedAtLevel(Ticker, Change.Side, Change.Price, Quantity.Max(-Change.Quantity, Quantity.Zero))
{
    /// <summary>The trades that account for contracts that left. The rest were canceled.</summary>
    public List<Quantity> Trades { get; } = [];
}

/// <param name="Maker">The side and price of the resting order, and how much of it traded.</param>
internal sealed record RecordedTrade(string Ticker, HouseQuote Maker)
    : RecordedAtLevel(Ticker, Maker.Side, Maker.Price, Maker.Quantity);

internal sealed record RecordedPause(string Ticker, bool IsPaused) : RecordedFrame(Ticker);

internal sealed record RecordedResult(string Ticker, MarketResult Result, Price ScalarValue) : RecordedFrame(Ticker);

internal sealed record RecordedPayout(string Ticker) : RecordedFrame(Ticker);

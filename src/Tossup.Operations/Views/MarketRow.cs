using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>A market's figures and the top of its book, copied out of the engine.</summary>
internal sealed record MarketRow(
    MarketListing Listing, MarketPhase Phase, Depth[] Bids, Depth[] Asks, Price Last, Quantity Volume, Quantity OpenInterest)
{
    public static MarketRow Of(Market market, int levels) => new(
        market.Listing,
        market.Phase,
        [.. market.Book[Side.Buy].Levels.Take(levels).Select(Depth.Of)],
        [.. market.Book[Side.Sell].Levels.Take(levels).Select(Depth.Of)],
        market.Tape.LastPrice,
        market.Tape.Volume,
        market.OpenInterest);

    public static void Write(Utf8JsonWriter json, MarketRow row)
    {
        var caption = Caption.Of(row.Listing);
        json.WriteString("ticker", row.Listing.Ticker);
        json.WriteString("title", caption.Title);
        json.WriteString("subtitle", caption.Subtitle);
        json.WriteString("status", row.Phase.Status.Word());
        json.WriteString("result", row.Phase.Result.Word());
        json.WriteString("closes", row.Phase.ClosesAt.ToString());
        json.WriteObjects("bids", row.Bids, Depth.Write);
        json.WriteObjects("asks", row.Asks, Depth.Write);
        json.WriteString("last", row.Last == Price.Zero ? null : row.Last.ToString());
        json.WriteString("volume", row.Volume.ToString());
        json.WriteString("open_interest", row.OpenInterest.ToString());
    }
}

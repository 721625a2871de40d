using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Sandbox;

/// <summary>What a listing tells people.</summary>
internal readonly record struct Caption(string Title, string Subtitle, string Rules)
{
    public static Caption Of(MarketListing listing)
    {
        using var details = JsonDocument.Parse(listing.Details);
        return new Caption(Text("title"), Text("yes_sub_title"), Text("rules_primary"));

        string Text(string name) =>
            details.RootElement.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.String
                ? value.GetString()!
                : "";
    }
}

internal readonly record struct Depth(Price Price, Quantity Count)
{
    public static Depth Of(PriceLevel level) => new(level.Price, level.Quantity);

    public static void Write(Utf8JsonWriter json, Depth depth)
    {
        json.WriteString("price", depth.Price.ToString());
        json.WriteString("count", depth.Count.ToString());
    }
}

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

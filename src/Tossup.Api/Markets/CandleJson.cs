using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Kalshi's two candlestick objects. The one under /historical has dollars and decimals under the bare names.</summary>
internal static class CandleJson
{
    private delegate void PriceWriter(KalshiWriter json, string name, Price? price);

    public static void Write(KalshiWriter json, Candle candle)
    {
        WritePrices(json, candle, WritePair);
        json.CountPair("volume", candle.Volume);
        json.CountPair("open_interest", candle.OpenInterest);
    }

    public static void WriteArchived(KalshiWriter json, Candle candle)
    {
        WritePrices(json, candle, WriteBare);
        json.Contracts("volume", candle.Volume);
        json.Contracts("open_interest", candle.OpenInterest);
    }

    private static void WritePrices(KalshiWriter json, Candle candle, PriceWriter write)
    {
        json.Integer("end_period_ts", candle.End.UnixSeconds);
        json.Object<PriceBar?>("yes_bid", candle.Bid, WriteBar);
        json.Object<PriceBar?>("yes_ask", candle.Ask, WriteBar);
        json.Object("price", candle.Trades, (prices, trades) =>
        {
            WriteBar(prices, trades);
            write(prices, "mean", trades is null ? null : Price.FromCenticents(candle.Turnover.PerContract(candle.Volume)));
            write(prices, "previous", candle.PreviousPrice);
        });

        void WriteBar(KalshiWriter prices, PriceBar? bar)
        {
            write(prices, "open", bar?.Open);
            write(prices, "high", bar?.High);
            write(prices, "low", bar?.Low);
            write(prices, "close", bar?.Close);
        }
    }

    private static void WritePair(KalshiWriter json, string stem, Price? price)
    {
        if (price is not null)
        {
            json.PricePair(stem, price.Value);
            return;
        }

        json.Retired?.Null(stem);
        if (!json.Dialect.LeavesOutEmptyMarketData) json.Null(stem + "_dollars");
    }

    private static void WriteBare(KalshiWriter json, string name, Price? price)
    {
        if (price is null) json.Null(name);
        else json.Dollars(name, price.Value);
    }
}

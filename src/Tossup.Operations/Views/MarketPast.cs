using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>A market's price chart and latest trades, and one member's fills in it.</summary>
internal static class MarketPast
{
    private const int TradesListed = 50;
    private const int TradesCharted = 500;

    private static readonly Dictionary<string, Scale> Scales = new()
    {
        ["second"] = new(Seconds: 1, Reach: null),
        ["minute"] = new(Seconds: 60, TimeSpan.FromDays(1)),
        ["hour"] = new(Seconds: 3_600, TimeSpan.FromDays(14)),
    };

    public static async Task<Action<Utf8JsonWriter>> ReadAsync(TradingVenue venue, HttpRequest request)
    {
        Fields query = request.ReadQuery("account", "period");
        MarketId market = venue.Directory.MarketNamed(request.Route("ticker"));
        MemberId? trader = venue.Directory.TraderIn(query);
        Scale scale = query["period"]?.AsOneOf(Scales) ?? Scales["second"];

        var latest = new HistoryQuery { Markets = [market], Limit = TradesCharted };
        IReadOnlyList<Dated<PastFill>> trades = await venue.History.TradesAsync(latest);
        IReadOnlyList<Dated<PastFill>> fills =
            trader is null ? [] : await venue.History.FillsAsync(latest with { Member = trader, Limit = ViewJson.MostRows });
        IEnumerable<Print> prints = scale.Reach is TimeSpan reach
            ? await MinutesAsync(venue, market, reach)
            : trades.Reverse().Select(trade => new Print(trade.At, trade.Value.Fill.Price, trade.Value.Fill.Quantity));
        return json =>
        {
            json.WriteObjects("points", prints.GroupBy(print => scale.EndOfPeriodAt(print.At)), (_, period) =>
            {
                json.WriteNumber("period", period.Key);
                json.WriteString("price", period.Last().Price.ToString());
                json.WriteString("count", new Quantity(period.Sum(print => print.Count.Hundredths)).ToString());
            });
            json.WriteObjects("trades", trades.Take(TradesListed), Write);
            json.WriteObjects("fills", fills, Write);
        };

        void Write(Utf8JsonWriter json, Dated<PastFill> past)
        {
            (OrderState order, Fill fill) = past.Value;
            json.WriteNumber("trade", fill.Trade.Number);
            json.WriteString("time", past.At.ToString());
            json.WriteNumber("period", scale.EndOfPeriodAt(past.At));
            json.WriteString("side", order.Side.Word());
            Depth.Write(json, new Depth(fill.Price, fill.Quantity));
        }
    }

    private static async Task<IEnumerable<Print>> MinutesAsync(TradingVenue venue, MarketId market, TimeSpan reach)
    {
        IReadOnlyList<Candle> minutes =
            await venue.History.CandlesAsync(market, venue.Now - reach, venue.Now + TimeSpan.FromMinutes(1));
        return minutes.Where(minute => minute.LastPrice is not null)
            .Select(minute => new Print(minute.End, minute.LastPrice!.Value, minute.Volume));
    }

    private readonly record struct Print(Timestamp At, Price Price, Quantity Count);

    /// <param name="Reach">How far back its candles go. Null charts the latest trades.</param>
    private sealed record Scale(long Seconds, TimeSpan? Reach)
    {
        /// <summary>In Unix seconds. A period includes its end, as a candle does.</summary>
        public long EndOfPeriodAt(Timestamp time)
        {
            long micros = Seconds * TimeSpan.MicrosecondsPerSecond;
            return (time.UnixMicros + micros - 1) / micros * Seconds;
        }
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Kalshi's Fill object, and the public Trade object that the taker's fill stands for.</summary>
internal static class FillJson
{
    public static void Write(KalshiWriter json, Dated<PastFill> row)
    {
        (OrderState order, Fill fill) = row.Value;
        WriteMatch(json, row);
        json.Id("fill_id", json.Directory.Ids.Of(fill.Trade));
        json.Id("order_id", json.Directory.Ids.Of(order.Id));
        json.Retired?.Text("client_order_id", order.ClientId);
        json.Text("market_ticker", json.Directory[order.Market].Ticker);
        // Unlike its order's, a fill's side is the outcome gained: a sale of YES is "sell" and "no".
        json.Text("side", OrderWords.Outcome[order.Side]);
        OrderJson.WriteAction(json, order.Side, order.Options);
        json.Retired?.Dollars("yes_price_fixed", fill.Price);
        json.Retired?.Dollars("no_price_fixed", fill.Price.Complement);
        json.Flag("is_taker", fill.IsTaker);
        json.Dollars("fee_cost", fill.Fee);
        json.Integer("ts", row.At.UnixSeconds);
        OrderJson.WriteAccount(json, json.Directory[order.Account]);
    }

    public static void WriteTrade(KalshiWriter json, Dated<PastFill> row)
    {
        WriteMatch(json, row);
        WriteTaker(json, row.Value.Order.Side);
    }

    public static void WriteTaker(KalshiWriter json, Side taker)
    {
        json.Text("taker_side", OrderWords.Outcome[taker]);
        json.Text("taker_outcome_side", OrderWords.Outcome[taker]);
        json.Text("taker_book_side", OrderWords.BookSide[taker]);
        json.Flag("is_block_trade", false);
    }

    private static void WriteMatch(KalshiWriter json, Dated<PastFill> row)
    {
        (OrderState order, Fill fill) = row.Value;
        json.Id("trade_id", json.Directory.Ids.Of(fill.Trade));
        json.Text("ticker", json.Directory[order.Market].Ticker);
        json.CountPair("count", fill.Quantity);
        json.Retired?.Number("price", fill.Price.Centicents, Price.Decimals);
        OrderJson.WritePrices(json, fill.Price);
        json.Time("created_time", row.At);
    }
}

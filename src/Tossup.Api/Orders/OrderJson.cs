using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Kalshi's Order object.</summary>
internal static class OrderJson
{
    public static void Write(KalshiWriter json, OrderState order)
    {
        AccountName account = json.Directory[order.Account];
        json.Id("order_id", json.Directory.Ids.Of(order.Id));
        json.Id("user_id", json.Directory.Ids.Of(account.Member));
        json.Text("client_order_id", order.ClientId);
        json.Text("ticker", json.Directory[order.Market].Ticker);
        WriteDirection(json, order.Side, order.Options);
        json.Text("type", OrderWords.Type[order.Options & OrderOptions.StatedAsMarket]);
        json.Text("status", OrderWords.Status[order.IsOpen ? OrderStatus.Resting : order.Status]);
        WritePrices(json, order.Price);
        json.CountPair("fill_count", order.Filled);
        json.CountPair("remaining_count", order.Remaining);
        json.CountPair("initial_count", order.InitialQuantity);
        json.OrderCostPair("taker_fees", order.TakerFees);
        json.OrderCostPair("maker_fees", order.MakerFees);
        json.OrderCostPair("taker_fill_cost", order.TakerCost);
        json.OrderCostPair("maker_fill_cost", order.MakerCost);
        json.Retired?.Integer("queue_position", 0);

        if (order.ExpiresAt == Timestamp.Never) json.Null("expiration_time");
        else json.Time("expiration_time", order.ExpiresAt);
        json.Time("created_time", order.CreatedAt);
        json.Time("last_update_time", order.UpdatedAt);

        SelfTradePrevention prevention =
            order.SelfTradePrevention == SelfTradePrevention.Maker ? SelfTradePrevention.Maker : SelfTradePrevention.TakerAtCross;
        json.Text("self_trade_prevention_type", OrderWords.SelfTrade[prevention]);
        if (order.Group == Guid.Empty) json.Null("order_group_id");
        else json.Id("order_group_id", order.Group);
        json.Flag("cancel_order_on_pause", order.Has(OrderOptions.CancelOnPause));
        WriteAccount(json, account);
    }

    /// <summary>The side and action in the terms that the order was placed with, and the two newer names for its side.</summary>
    public static void WriteDirection(KalshiWriter json, Side side, OrderOptions options)
    {
        json.Text("side", OrderWords.Outcome[options.HasFlag(OrderOptions.StatedAsNo) ? Side.Sell : Side.Buy]);
        WriteAction(json, side, options);
    }

    /// <summary>All of <see cref="WriteDirection"/> but "side".</summary>
    public static void WriteAction(KalshiWriter json, Side side, OrderOptions options)
    {
        json.Text("action", OrderWords.Action[options.HasFlag(OrderOptions.StatedAsNo) ? side.Opposite() : side]);
        json.Text("outcome_side", OrderWords.Outcome[side]);
        json.Text("book_side", OrderWords.BookSide[side]);
    }

    public static void WritePrices(KalshiWriter json, Price yesPrice)
    {
        json.PricePair("yes_price", yesPrice);
        json.PricePair("no_price", yesPrice.Complement);
    }

    public static void WriteAccount(KalshiWriter json, AccountName account)
    {
        if (account.Customer is null) json.Integer("subaccount_number", account.Subaccount);
        json.Integer("exchange_index", account.Shard);
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The channels whose frames each follow from one event: trade, fill, user_orders and order_group_updates.</summary>
internal sealed class TradingFeed(Hub hub)
{
    private static readonly Vocabulary<OrderGroupAction> GroupEvents = new(
        ("created", OrderGroupAction.Create),
        ("triggered", OrderGroupAction.Trigger),
        ("reset", OrderGroupAction.Reset),
        ("deleted", OrderGroupAction.Delete),
        ("limit_updated", OrderGroupAction.UpdateLimit));

    private FrameWriter Frames => hub.Frames;
    private Audience Audience => hub.Audience;

    public void Publish(JournalRecord record)
    {
        foreach (Event happened in record.Events)
        {
            if (happened.Notice is OrderGroupChanged group) Publish(group);
            if (!happened.ChangesOrder) continue;

            OrderState order = happened.Order;
            (AccountName owner, string ticker) = (hub.Directory[order.Account], hub.Directory[order.Market].Ticker);
            if (happened.Kind == EventKind.OrderFilled)
            {
                Fill fill = happened.Filled.Fill;
                if (fill.IsTaker && Audience.Has(Channel.Trades, ticker))
                {
                    Audience.Publish(Channel.Trades, ticker, Trade(ticker, order.Side, fill));
                }

                if (Audience.Has(Channel.Fills, owner.Member))
                {
                    Audience.Publish(Channel.Fills, owner, ticker, OwnFill(ticker, owner, order, fill));
                }
            }

            // An order that is still matching has no status on the wire. A later event of this record says how it ended up.
            if (order.Status != OrderStatus.Matching && Audience.Has(Channel.Orders, owner.Member))
            {
                Audience.Publish(Channel.Orders, owner, ticker, OwnOrder(ticker, owner, order, ReasonFor(happened)));
            }
        }
    }

    private void Publish(OrderGroupChanged group)
    {
        AccountName owner = hub.Directory[group.Account];
        if (!Audience.Has(Channel.Groups, owner.Member)) return;

        KalshiWriter json = Frames.Start("order_group_updates");
        json.Text("event_type", GroupEvents[group.Action]);
        json.Id("order_group_id", group.Group);
        if (group.Action is OrderGroupAction.Create or OrderGroupAction.UpdateLimit)
        {
            json.CountPair("contracts_limit", group.Limit);
        }

        json.Integer("ts_ms", Frames.Now.UnixMilliseconds);
        Audience.Publish(Channel.Groups, owner, ticker: null, Frames.Finish());
    }

    private KalshiWriter StartMatch(string type, string ticker, in Fill fill)
    {
        KalshiWriter json = Frames.Start(type);
        json.Id("trade_id", hub.Directory.Ids.Of(fill.Trade));
        json.Text("market_ticker", ticker);
        json.PricePair("yes_price", fill.Price);
        json.CountPair("count", fill.Quantity);
        Frames.WriteUnixTimes(Frames.Now);
        return json;
    }

    private Frame Trade(string ticker, Side taker, in Fill fill)
    {
        KalshiWriter json = StartMatch("trade", ticker, fill);
        json.PricePair("no_price", fill.Price.Complement);
        FillJson.WriteTaker(json, taker);
        return Frames.Finish();
    }

    private Frame OwnFill(string ticker, AccountName owner, in OrderState order, in Fill fill)
    {
        KalshiWriter json = StartMatch("fill", ticker, fill);
        json.Retired?.Integer("no_price", fill.Price.Complement.WholeCents);
        json.Id("order_id", hub.Directory.Ids.Of(order.Id));
        if (!order.ClientId.IsEmpty) json.Text("client_order_id", order.ClientId);
        json.Integer("exchange_index", owner.Shard);
        json.Flag("is_taker", fill.IsTaker);
        OrderJson.WriteDirection(json, order.Side, order.Options);
        json.Text("purchased_side", OrderWords.Outcome[order.Side]);
        json.Dollars("fee_cost", fill.Fee);
        json.CountPair("post_position", fill.Position);
        Frames.WriteSubaccount(owner);
        return Frames.Finish();
    }

    private Frame OwnOrder(string ticker, AccountName owner, in OrderState order, string? reason)
    {
        KalshiWriter json = Frames.Start("user_order");
        json.Id("order_id", hub.Directory.Ids.Of(order.Id));
        json.Id("user_id", hub.Directory.Ids.Of(owner.Member));
        json.Text("client_order_id", order.ClientId);
        json.Text("ticker", ticker);
        json.Text("status", OrderWords.Status[order.Status]);

        // There is no action here, so "side" can only be the outcome that the order buys.
        json.Text("side", OrderWords.Outcome[order.Side]);
        json.Flag("is_yes", order.Side == Side.Buy);
        json.Text("outcome_side", OrderWords.Outcome[order.Side]);
        json.Text("book_side", OrderWords.BookSide[order.Side]);
        json.Dollars("yes_price_dollars", order.Price);
        json.Contracts("fill_count_fp", order.Filled);
        json.Contracts("remaining_count_fp", order.Remaining);
        json.Contracts("initial_count_fp", order.InitialQuantity);
        json.Dollars("taker_fill_cost_dollars", order.TakerCost);
        json.Dollars("maker_fill_cost_dollars", order.MakerCost);
        json.Dollars("taker_fees_dollars", order.TakerFees);
        json.Dollars("maker_fees_dollars", order.MakerFees);
        if (order.Group != Guid.Empty) json.Id("order_group_id", order.Group);
        if (order.SelfTradePrevention != SelfTradePrevention.Unspecified)
        {
            json.Text("self_trade_prevention_type", OrderWords.SelfTrade[order.SelfTradePrevention]);
        }

        WriteTime(json, "created_time", "created_ts_ms", order.CreatedAt);
        WriteTime(json, "last_update_time", "last_updated_ts_ms", order.UpdatedAt);
        if (order.ExpiresAt != Timestamp.Never) WriteTime(json, "expiration_time", "expiration_ts_ms", order.ExpiresAt);
        if (reason is not null) Frames.Later?.Text("last_update_reason", reason);
        OrderJson.WriteAccount(json, owner);
        return Frames.Finish();
    }

    private void WriteTime(KalshiWriter json, string asText, string inMilliseconds, Timestamp time)
    {
        json.Time(asText, hub.Dialect.Truncate(time));
        json.Integer(inMilliseconds, time.UnixMilliseconds);
    }

    /// <summary>Null where Kalshi has no word for it.</summary>
    private static string? ReasonFor(Event happened) => happened.Kind switch
    {
        EventKind.OrderFilled => "Trade",
        EventKind.OrderAmended when happened.Amended is { KeepsQueuePlace: true } amended
            && amended.Order.Quantity < amended.PreviousQuantity => "Decrease",
        EventKind.OrderAmended => "Amend",
        EventKind.OrderCanceled => happened.Canceled.Reason switch
        {
            CancelReason.SelfTradeTaker or CancelReason.SelfTradeMaker => "SelfTradeCancel",
            CancelReason.PostOnlyCross => "PostOnlyCrossCancel",
            CancelReason.NothingToReduce => "ReduceOnlyCancel",
            CancelReason.InsufficientBalance => "MarginCancel",
            CancelReason.Expired => "ExpiryCancel",
            CancelReason.MarketClosed => "CloseCancel",
            CancelReason.Paused or CancelReason.MarketReactivated => "HaltCancel",
            _ => null,
        },
        _ => null,
    };
}

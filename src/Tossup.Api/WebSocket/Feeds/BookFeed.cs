using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The orderbook_delta channel. It keeps no book: a snapshot is a copy, and each delta follows from one event.</summary>
internal sealed class BookFeed(Hub hub)
{
    private readonly List<(BookChange Change, Event Cause)> _additions = [];

    private FrameWriter Frames => hub.Frames;

    public void Publish(JournalRecord record)
    {
        if (!hub.Audience.Has(Channel.Book)) return;

        // Additions wait for the record's removals, or a taker that comes to rest would cross its last maker for a frame.
        _additions.Clear();
        Span<BookChange> changes = stackalloc BookChange[BookChange.MaxPerEvent];
        foreach (Event happened in record.Events)
        {
            if (happened.Notice is Notice notice) Publish(notice, record);
            foreach (BookChange change in changes[..BookChange.Of(happened, changes)])
            {
                if (change.Change > Quantity.Zero)
                {
                    _additions.Add((change, happened));
                    continue;
                }

                if (IsHeld(happened.Order.Id)) PublishAdditions(record);
                Publish(new Delta(change, record.Sequence, record.Time), happened.Order);
            }
        }

        PublishAdditions(record);
    }

    /// <param name="id">That of the get_snapshot which asked for them, or 0.</param>
    public void SendSnapshots(Subscription subscription, string[] tickers, StateCopy state, long id = 0)
    {
        foreach (string ticker in tickers)
        {
            if (state.Markets.TryGetValue(ticker, out MarketCopy? market)) SendSnapshot(subscription, market, state.Clock, id);
            else subscription.Deliver(SnapshotOfUnlisted(ticker, state.Clock, id));
        }
    }

    private void SendSnapshot(Subscription subscription, MarketCopy market, long clock, long id)
    {
        subscription.Conflation?.Forget(market.Book.Ticker);
        BookLevel[] no = subscription.UsesYesPrice
            ? [.. market.Book.No.Select(level => level with { Price = level.Price.Complement }).Reverse()]
            : market.Book.No;
        subscription.Deliver(Snapshot(market.Id, market.Book.Yes, no, clock, id));
    }

    private bool IsHeld(OrderId order)
    {
        foreach ((_, Event cause) in _additions)
        {
            if (cause.Order.Id == order) return true;
        }

        return false;
    }

    private void PublishAdditions(JournalRecord record)
    {
        foreach ((BookChange change, Event cause) in _additions)
        {
            Publish(new Delta(change, record.Sequence, record.Time), cause.Order);
        }

        _additions.Clear();
    }

    private void Publish(Notice notice, JournalRecord record)
    {
        if (notice is MarketListed listed && hub.Audience.Has(Channel.Book, listed.Listing.Ticker))
        {
            // Its opening quotes are deltas of this same record, so they must have a higher clock.
            hub.Audience.Publish(Channel.Book, listed.Listing.Ticker, Snapshot(listed.Market, [], [], record.Sequence - 1));
        }

        if (notice is not MarketPhaseChanged { Phase.Status: MarketStatus.Determined } determined) return;
        if (!hub.Dialect.DropsDeterminedBooks) return;

        string ticker = hub.Directory[determined.Market].Ticker;
        hub.Audience.Publish(Channel.Book, ticker, Snapshot(determined.Market, [], [], record.Sequence));
        foreach (Subscription subscription in hub.Audience.Naming(Channel.Book, ticker)) hub.Audience.Drop(subscription, ticker);
    }

    private void Publish(Delta delta, in OrderState order)
    {
        string ticker = hub.Directory[order.Market].Ticker;
        AccountName owner = hub.Directory[order.Account];

        // One encoding each for: anyone or the owner, in the side's own prices or in YES prices.
        Span<Frame?> encodings = [null, null, null, null];
        foreach (Subscription subscription in hub.Audience.Naming(Channel.Book, ticker))
        {
            bool isOwn = subscription.Session.Sees(owner);
            if (!isOwn && subscription.Conflation is not null)
            {
                Hold(subscription, ticker, delta);
                continue;
            }

            bool inYesPrice = subscription.UsesYesPrice && order.Side == Side.Sell;
            ref Frame? frame = ref encodings[(isOwn ? 2 : 0) + (inYesPrice ? 1 : 0)];
            subscription.Publish(frame ??= Encode(delta, inYesPrice, isOwn ? order : null));
        }
    }

    private void Hold(Subscription subscription, string ticker, Delta delta)
    {
        Conflation conflation = subscription.Conflation!;
        conflation.Hold(ticker, delta);
        conflation.Window ??= hub.After(conflation.Interval, () =>
        {
            foreach (Delta net in conflation.Release().TakeWhile(_ => subscription.Session.Subscriptions.Contains(subscription)))
            {
                subscription.Publish(Encode(net, subscription.UsesYesPrice, ownOrder: null));
            }
        });
    }

    private Frame Encode(Delta delta, bool inYesPrice, OrderState? ownOrder)
    {
        BookChange change = delta.Change;
        KalshiWriter json = Frames.Start("orderbook_delta");
        Frames.WriteMarket(change.Market);
        Frames.Later?.Integer("clock", delta.Clock);
        json.PricePair("price", inYesPrice ? change.Price : change.Side.Pays(change.Price));
        json.CountPair("delta", change.Change);
        json.Text("side", OrderWords.Outcome[change.Side]);
        if (ownOrder is OrderState own)
        {
            if (!own.ClientId.IsEmpty) json.Text("client_order_id", own.ClientId);
            Frames.WriteSubaccount(hub.Directory[own.Account]);
        }

        json.Time("ts", hub.Dialect.Truncate(delta.At));
        json.Integer("ts_ms", delta.At.UnixMilliseconds);
        return Frames.Finish();
    }

    private Frame Snapshot(MarketId market, BookLevel[] yes, BookLevel[] no, long clock, long id = 0)
    {
        KalshiWriter json = Frames.Start("orderbook_snapshot", id);
        Frames.WriteMarket(market);
        Frames.Later?.Integer("clock", clock);
        WriteSide(json, "yes", yes);
        WriteSide(json, "no", no);
        return Frames.Finish();
    }

    /// <summary>Kalshi answers a ticker that it does not know with a snapshot that has no levels and no id.</summary>
    private Frame SnapshotOfUnlisted(string ticker, long clock, long id)
    {
        KalshiWriter json = Frames.Start("orderbook_snapshot", id);
        json.Text("market_ticker", ticker);
        json.Text("market_id", "");
        Frames.Later?.Integer("clock", clock);
        return Frames.Finish();
    }

    private static void WriteSide(KalshiWriter json, string side, BookLevel[] levels)
    {
        if (levels is []) return;

        json.Retired?.Array(side, BookLevel.ByCent(levels), BookLevel.WriteInCents);
        json.Retired?.Array(side + "_dollars", levels, BookLevel.WriteInWholeContracts);
        json.Array(side + "_dollars_fp", levels, BookLevel.WriteExact);
    }
}

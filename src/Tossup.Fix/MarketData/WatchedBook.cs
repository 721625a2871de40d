using System.Runtime.InteropServices;
using Tossup.Engine;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;

namespace Tossup.Fix.MarketData;

/// <summary>
/// A subscribed market's levels as of the latest published record, since an event gives only a change and FIX wants the total.
/// The engine's own book may be ahead of what is durable.
/// </summary>
internal sealed class WatchedBook(string ticker, Entry[] levels)
{
    private readonly Dictionary<(MDEntryType, Price), Quantity> _sizes =
        levels.ToDictionary(level => (level.Type, level.Price), level => level.Size);

    private readonly Dictionary<(MDEntryType Type, Price Price), (Quantity Change, Cause? Causes)> _changes = [];
    private readonly List<Entry> _trades = [];

    public string Ticker => ticker;
    public Dictionary<Subscriber, EntryTypes> Subscribers { get; } = [];

    /// <summary>The last event that changed it or traded. Null if there has been none while it was watched.</summary>
    public ExecId? LastChange { get; private set; }

    public bool HasUpdate => _changes.Count + _trades.Count > 0;

    /// <summary>Adds an event of one of its orders to the next update.</summary>
    public void Note(Event happened, ExecId id)
    {
        OrderState order = happened.Order;
        if (happened.Kind == EventKind.OrderFilled && happened.Filled.Fill is { IsTaker: true } fill)
        {
            _trades.Add(new Entry(MDEntryType.Trade, fill.Price, fill.Quantity) { Trade = fill.Trade, Aggressor = order.Side });
            LastChange = id;
        }

        Span<BookChange> changes = stackalloc BookChange[BookChange.MaxPerEvent];
        foreach (BookChange change in changes[..BookChange.Of(happened, changes)])
        {
            ref (Quantity Change, Cause? Causes) level =
                ref CollectionsMarshal.GetValueRefOrAddDefault(_changes, (Entry.TypeOf(change.Side), change.Price), out _);
            level = (level.Change + change.Change, new Cause(order.Account, order.ClientId, level.Causes));
            LastChange = id;
        }
    }

    /// <summary>The trades, then the levels that are gone, then the rest: the book is never crossed on the way.</summary>
    public void TakeUpdate(List<Entry> update)
    {
        update.AddRange(_trades);
        Take(update, emptied: true);
        Take(update, emptied: false);
        _trades.Clear();
    }

    private void Take(List<Entry> update, bool emptied)
    {
        foreach (((MDEntryType Type, Price Price) level, (Quantity change, Cause? causes)) in _changes)
        {
            Quantity before = _sizes.GetValueOrDefault(level), after = before + change;
            if (after.IsZero != emptied) continue;

            _changes.Remove(level);
            if (change.IsZero) continue;

            if (emptied) _sizes.Remove(level);
            else _sizes[level] = after;
            MDUpdateAction action = emptied ? MDUpdateAction.Delete : before.IsZero ? MDUpdateAction.New : MDUpdateAction.Change;
            update.Add(new Entry(level.Type, level.Price, after) { Action = action, Causes = causes });
        }
    }
}

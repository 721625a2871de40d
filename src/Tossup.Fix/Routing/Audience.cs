using System.Collections.Concurrent;
using Tossup.Engine;
using Tossup.Fix.Reports;
using Tossup.Fix.Settlement;
using Tossup.Venue;

namespace Tossup.Fix.Routing;

/// <summary>A session that hears of records as they become durable.</summary>
internal interface IRecipient
{
    SessionTerms Terms { get; }

    bool HearsEveryRfq => false;

    /// <summary>Writes what the sender of a request hears before the reports of its orders.</summary>
    void Answer(in JournalRecord record, in Request request);

    void Report(in JournalRecord record, int eventIndex);

    /// <summary>Writes what it hears, if anything, of a change to a request for quote or to a quote.</summary>
    void ReportQuoting(in JournalRecord record, int eventIndex);

    void Flush();
}

/// <summary>
/// Passes each record to the sessions that it concerns. Any thread may add and remove them, and one at a time routes.
/// </summary>
/// <param name="service">The kind of its sessions. A key's request on another kind is not answered here.</param>
internal sealed class Audience(VenueDirectory directory, FixService service)
{
    private readonly ConcurrentDictionary<int, IRecipient> _tradersByKey = new();
    private readonly ConcurrentDictionary<int, IRecipient[]> _listenersByMember = new();
    private readonly SettlementReaders _settlementReaders = new(directory);
    private readonly ConcurrentDictionary<int, IRecipient> _makersByKey = new();
    private readonly HashSet<IRecipient> _reached = [];
    private volatile bool _hasHadTraders;
    private volatile bool _hasHadListeners;

    public void Add(IRecipient recipient)
    {
        _settlementReaders.Add(recipient);
        if (recipient.Terms.Flags.IsPostTrade) return;

        ApiKey key = recipient.Terms.Key;
        if (recipient.Terms.Flags.ListenerSession)
        {
            _listenersByMember.AddOrUpdate(key.Member.Number, [recipient], (_, others) => [.. others, recipient]);
            _hasHadListeners = true;
        }
        else
        {
            _tradersByKey[key.Id.Number] = recipient;
            if (recipient.HearsEveryRfq) _makersByKey[key.Id.Number] = recipient;
            _hasHadTraders = true;
        }
    }

    public void Remove(IRecipient recipient)
    {
        _settlementReaders.Remove(recipient);
        if (recipient.Terms.Flags.IsPostTrade) return;

        ApiKey key = recipient.Terms.Key;
        _makersByKey.TryRemove(key.Id.Number, out _);
        if (!recipient.Terms.Flags.ListenerSession) _tradersByKey.TryRemove(key.Id.Number, out _);
        else _listenersByMember.AddOrUpdate(key.Member.Number, [], (_, all) => [.. all.Where(each => each != recipient)]);
    }

    public void Route(in JournalRecord record)
    {
        if (_hasHadTraders || _hasHadListeners) RouteOrders(record);
        if (_settlementReaders.HasHadAny) _settlementReaders.Tell(record, this);
    }

    private void RouteOrders(in JournalRecord record)
    {
        ReadOnlySpan<byte> note = record.Note;
        IRecipient? sender = Request.TryRead(ref note, out Request request) && request.Service == service
            ? Trader(request.Key)
            : null;
        sender?.Answer(record, request);

        EventSpan events = record.Events;
        for (int index = 0; index < events.Count; index++)
        {
            if (!events[index].ChangesOrder)
            {
                if (events[index].Notice is Notice notice) RouteQuoting(record, index, notice);
                continue;
            }

            ref readonly OrderState order = ref events[index].Order;
            IRecipient? owner = sender is not null && order.Session == request.Key ? sender : Trader(order.Session);
            if (owner != sender) owner?.Report(record, index);
            if (!request.IsReplyLost && (owner == sender || request.ActsOn(events, index))) sender?.Report(record, index);
            if (_hasHadListeners) TellListeners(record, index, directory[order.Account]);
        }
    }

    /// <summary>Sends what has been routed since the last call.</summary>
    public void Flush()
    {
        foreach (IRecipient recipient in _reached) recipient.Flush();
        _reached.Clear();
    }

    /// <summary>Has a session flushed with the rest, after something else was written to it.</summary>
    public void Reach(IRecipient recipient) => _reached.Add(recipient);

    private void RouteQuoting(in JournalRecord record, int index, Notice notice)
    {
        IEnumerable<int> keys = notice switch
        {
            RfqChanged { Rfq: var rfq } => [rfq.Terms.Session.Number, .. _makersByKey.Keys],
            QuoteChanged { Quote: var quote } =>
                [quote.Session.Number, quote.Request.Session.Number, quote.Acceptance?.Session.Number ?? 0],
            BestQuoteChanged { Quote: var best } => [best.Request.Session.Number],
            _ => [],
        };
        foreach (int key in keys.Distinct()) Trader(new KeyId(key))?.ReportQuoting(record, index);
    }

    private IRecipient? Trader(KeyId key)
    {
        if (_tradersByKey.TryGetValue(key.Number, out IRecipient? trader)) Reach(trader);
        return trader;
    }

    private void TellListeners(in JournalRecord record, int index, AccountName account)
    {
        if (!_listenersByMember.TryGetValue(account.Member.Number, out IRecipient[]? listeners)) return;

        foreach (IRecipient listener in listeners)
        {
            if (!listener.Terms.Covers(account)) continue;

            Reach(listener);
            listener.Report(record, index);
        }
    }
}

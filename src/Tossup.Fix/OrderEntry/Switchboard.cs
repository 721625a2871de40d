using System.Collections.Concurrent;
using Tossup.Engine;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.OrderEntry;

/// <summary>Knows which session has each key, and passes every durable record to the sessions that it concerns.</summary>
internal sealed class Switchboard : IFeed
{
    private readonly ConcurrentDictionary<int, OrderEntrySession> _sessionsByKey = new();
    private readonly HashSet<OrderEntrySession> _reached = [];

    /// <summary>False if another connection has the key.</summary>
    public bool TryConnect(KeyId key, OrderEntrySession session) => _sessionsByKey.TryAdd(key.Number, session);

    public void Disconnect(KeyId key) => _sessionsByKey.TryRemove(key.Number, out _);

    public void Publish(RecordBatch batch)
    {
        foreach (JournalRecord record in batch) Route(record);

        foreach (OrderEntrySession session in _reached) session.Flush();
        _reached.Clear();
    }

    private void Route(in JournalRecord record)
    {
        ReadOnlySpan<byte> note = record.Note;
        OrderEntrySession? sender = Request.TryRead(ref note, out Request request) ? Reach(request.Key) : null;
        sender?.Answer(record, request);

        EventSpan events = record.Events;
        for (int index = 0; index < events.Count; index++)
        {
            if (events[index].Notice is KeyRevoked revoked) Reach(revoked.Key)?.EndIfRevoked();
            if (!events[index].ChangesOrder) continue;

            KeyId owner = events[index].Order.Session;
            (owner == request.Key ? sender : Reach(owner))?.Report(record, index);
            if (owner != request.Key && request.ActsOn(events, index)) sender?.Report(record, index);
        }
    }

    private OrderEntrySession? Reach(KeyId key)
    {
        if (_sessionsByKey.TryGetValue(key.Number, out OrderEntrySession? session)) _reached.Add(session);
        return session;
    }
}

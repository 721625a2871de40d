using System.Collections.Concurrent;
using Tossup.Engine;
using Tossup.Fix.MarketData;
using Tossup.Fix.Recovery;
using Tossup.Fix.Reports;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Routing;

/// <summary>Knows which connection has each key, and follows the journal for every session, connected or stored.</summary>
internal sealed class Switchboard : IFeed, IDisposable
{
    private readonly ConcurrentDictionary<int, IConnection> _connectionsByKey = new();
    private readonly Lock _lock = new();
    private readonly StoredSessions _stored;
    private readonly SessionFile _file;
    private readonly IDisposable _subscription;
    private long _lastSequence;

    public Switchboard(TradingVenue venue)
    {
        Connected = new Audience(venue.Directory, FixService.KalshiNR);
        MarketData = new MarketDataHub(venue);
        _stored = new StoredSessions(venue.Directory, key => _connectionsByKey.GetValueOrDefault(key.Number)?.Outbox);
        _file = new SessionFile(venue, _stored, RequestIds);

        // A venue with no data folder is new or has been reverted, so no session of its past goes on.
        _lastSequence = venue.IsDurable ? _file.Load() : venue.DurableSequence;

        // Timers may fire meanwhile. What is durable before the subscription is read here, and what comes twice is skipped.
        lock (_lock)
        {
            _subscription = venue.Subscribe(this);
            if (venue.DurableSequence == _lastSequence) return;

            try
            {
                using JournalReader journal = venue.ReadJournalAfter(_lastSequence);
                while (journal.TryRead(out RecordBatch batch)) Recover(batch, journal);
            }
            catch
            {
                _subscription.Dispose();
                throw;
            }
        }
    }

    /// <summary>The KalshiNR and KalshiRFQ sessions, which end with their connections.</summary>
    public Audience Connected { get; }

    public MarketDataHub MarketData { get; }

    public RequestIds RequestIds { get; } = new();

    /// <summary>The latest record that any session can have heard of.</summary>
    public long LastSequence => Volatile.Read(ref _lastSequence);

    /// <summary>False if another connection has the key.</summary>
    public bool TryClaim(KeyId key, IConnection connection) => _connectionsByKey.TryAdd(key.Number, connection);

    public void Release(KeyId key) => _connectionsByKey.TryRemove(key.Number, out _);

    /// <summary>Where a stored session stands. Null if it has never begun.</summary>
    public SessionSummary? Recall(SessionId id)
    {
        lock (_lock) return _stored.Find(id)?.Summary;
    }

    /// <summary>The MsgSeqNum of the answer to a stored session's latest Logon.</summary>
    public long LogonSeqNumOf(SessionId id)
    {
        lock (_lock) return _stored.Find(id)!.FirstOutgoing;
    }

    /// <summary>From now on, the messages of a stored session only wait to be asked for.</summary>
    public void Disconnect(SessionId id)
    {
        lock (_lock) _stored.Find(id)?.Connect(outbox: null);
    }

    public void Publish(RecordBatch batch)
    {
        lock (_lock)
        {
            if (batch[^1].Sequence <= _lastSequence) return;

            foreach (JournalRecord record in batch)
            {
                if (record.Sequence > _lastSequence) Route(record);
            }

            Connected.Flush();
            _stored.Flush();
            _file.Follow(batch);
        }
    }

    public void Dispose()
    {
        _subscription.Dispose();
        MarketData.Dispose();
        lock (_lock) _file.Finish();
    }

    private void Recover(RecordBatch batch, JournalReader journal)
    {
        try
        {
            Publish(batch);
        }
        catch (Exception misfit) when (misfit is not OutOfMemoryException)
        {
            throw journal.DamageInBatch("what it holds of a FIX session cannot be read", misfit);
        }
    }

    private void Route(in JournalRecord record)
    {
        Volatile.Write(ref _lastSequence, record.Sequence);
        ReadOnlySpan<byte> note = record.Note;
        if (Request.TryRead(ref note, out Request request)) RequestIds.Add(request);

        _stored.Apply(record);
        Connected.Route(record);
        foreach (Event happened in record.Events)
        {
            if (happened.Notice is not KeyRevoked revoked) continue;

            _stored.Retire(revoked.Key);
            RequestIds.Forget(revoked.Key);
            _connectionsByKey.GetValueOrDefault(revoked.Key.Number)?.End("API key was deleted");
        }
    }
}

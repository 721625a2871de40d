using System.Net.WebSockets;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>
/// Turns durable records into frames for whoever subscribes. One lock guards every session, subscription and feed.
/// Whoever holds it only queues frames, and never waits for a socket or for the exchange.
/// </summary>
internal sealed class Hub : IFeed
{
    private readonly Lock _gate = new();
    private readonly TradingVenue _venue;
    private readonly Dictionary<MemberId, HashSet<Session>> _sessions = [];
    private readonly TradingFeed _trading;
    private readonly LifecycleFeed _lifecycle;
    private readonly CommunicationsFeed _communications;

    public Hub(TradingVenue venue)
    {
        (_venue, Dialect) = (venue, SocketDialect.Of(venue.Dialect));
        Frames = new FrameWriter(venue, Dialect);
        Audience = new Audience(new UnlistedNames(venue.Directory));
        Books = new BookFeed(this);
        Positions = new PositionFeed(this);
        _trading = new TradingFeed(this);
        _lifecycle = new LifecycleFeed(this);
        _communications = new CommunicationsFeed(this);

        // Under a manual clock the same requests must give the same frames, so no window of wall time may shape them.
        Tickers = new TickerFeed(this, venue.HasManualClock ? TimeSpan.Zero : Dialect.TickerInterval);
    }

    public SocketDialect Dialect { get; }
    public VenueDirectory Directory => _venue.Directory;
    public FrameWriter Frames { get; }
    public Audience Audience { get; }
    public BookFeed Books { get; }
    public TickerFeed Tickers { get; }
    public PositionFeed Positions { get; }
    public bool IsClosed { get; private set; }

    private IEnumerable<Session> Sessions => _sessions.Values.SelectMany(sessions => sessions);

    public void Publish(RecordBatch batch)
    {
        Tickers.NoteTrades(batch);

        // Sessions join only in turn with this call, so one that is not counted here has nothing to miss.
        if (_sessions.Count == 0) return;

        lock (_gate)
        {
            try
            {
                foreach (JournalRecord record in batch) Publish(record);
            }
            catch
            {
                // A client must never go on with a feed that has a hole in it.
                foreach (Session session in Sessions) session.Fail();
                throw;
            }
        }
    }

    /// <summary>Copies from the state, and acts on the copy after every record that it reflects and before any other.</summary>
    public async Task InTurnAsync<T>(Func<Transaction, T> copy, Action<T> act) => await _venue.ReadLatestAsync(exchange =>
    {
        (T copied, Timestamp now) = (copy(exchange), exchange.Now);
        exchange.WhenPublished(() => Run(now, () => act(copied)));
        return true;
    });

    /// <summary>Runs an action between two batches, whichever they are.</summary>
    public void Run(Action action) => Run(_venue.Now, action);

    /// <summary>Runs an action once, after some wall time, unless the result is disposed first.</summary>
    public ITimer After(TimeSpan delay, Action action) =>
        _venue.WallClock.CreateTimer(_ => Run(action), state: null, delay, Timeout.InfiniteTimeSpan);

    public bool TryJoin(Session session, int mostOfMember)
    {
        if (_sessions.GetValueOrDefault(session.Key.Member)?.Count >= mostOfMember) return false;

        _sessions.Include(session.Key.Member, session);
        return true;
    }

    public void Leave(Session session) => Run(() =>
    {
        session.Close(WebSocketCloseStatus.NormalClosure, "");
        _sessions.Exclude(session.Key.Member, session);
    });

    /// <summary>Ends every session, without waiting for its client.</summary>
    public void Close(WebSocketCloseStatus status, string reason) => Run(() =>
    {
        IsClosed = true;
        foreach (Session session in Sessions) session.Close(status, reason);
    });

    private void Run(Timestamp now, Action action)
    {
        lock (_gate)
        {
            Frames.Now = now;
            action();
        }
    }

    private void Publish(JournalRecord record)
    {
        Frames.Now = record.Time;
        Books.Publish(record);
        _trading.Publish(record);
        Positions.Publish(record);
        Tickers.Publish(record);
        _lifecycle.Publish(record);
        foreach (Event happened in record.Events)
        {
            if (happened.Notice is KeyRevoked revoked) Revoke(Directory[revoked.Key]);
            else if (happened.Notice is Notice notice) _communications.Publish(notice);
        }
    }

    private void Revoke(ApiKey key)
    {
        foreach (Session session in _sessions.GetValueOrDefault(key.Member) ?? [])
        {
            if (session.Key.Id != key.Id) continue;

            session.Close(WebSocketCloseStatus.PolicyViolation, "The API key was revoked", SocketError.AuthenticationRequired);
        }
    }
}

using System.Collections.Immutable;

namespace Tossup.Venue;

/// <summary>Hears of records once they are durable: in order, and one call at a time. It must never wait for anything.</summary>
public interface IFeed
{
    void Publish(RecordBatch batch);
}

internal sealed class Feeds(Action<string> warn)
{
    private ImmutableArray<IFeed> _feeds = [];

    public IDisposable Add(IFeed feed)
    {
        ImmutableInterlocked.Update(ref _feeds, feeds => feeds.Add(feed));
        return new Subscription(this, feed);
    }

    public void Publish(RecordBuffer records)
    {
        int published = 0;
        foreach ((int after, Action run) in records.Interludes)
        {
            Publish(new RecordBatch(records, published, after - published));
            published = after;
            Isolate(run, static action => action());
        }

        Publish(new RecordBatch(records, published, records.Count - published));
    }

    private void Publish(RecordBatch batch)
    {
        if (batch.Count == 0) return;

        foreach (IFeed feed in _feeds) Isolate((feed, batch), static call => call.feed.Publish(call.batch));
    }

    // The records are stored whatever a feed makes of them, so its bug must not keep them from the others.
    private void Isolate<T>(T argument, Action<T> call)
    {
        try
        {
            call(argument);
        }
        catch (Exception bug)
        {
            warn($"internal error: a feed failed, and its clients may have missed messages: {bug}");
        }
    }

    private sealed class Subscription(Feeds owner, IFeed feed) : IDisposable
    {
        public void Dispose() => ImmutableInterlocked.Update(ref owner._feeds, feeds => feeds.Remove(feed));
    }
}

using System.Threading.Channels;

namespace Tossup.Venue.Tests;

/// <summary>The group commit alone, with flushes and a feed that go on only when the test lets them.</summary>
public sealed class PipelineTests : IFeed, IDisposable
{
    private const int Long = GroupCommit.LongBatch;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private readonly Channel<Flush> _flushes = Channel.CreateUnbounded<Flush>();
    private readonly Channel<long> _publishing = Channel.CreateUnbounded<long>();
    private readonly SemaphoreSlim _mayPublish = new(0);
    private readonly GroupCommit _commit;

    public PipelineTests()
    {
        var feeds = new Feeds(Assert.Fail);
        feeds.Add(this);
        _commit = new GroupCommit(_gate, KeepAsync, feeds, lastSequence: 0, warn: _ => { });
    }

    public void Dispose() => _mayPublish.Dispose();

    [Fact]
    public async Task One_batch_fills_while_another_is_stored_and_a_third_published_and_they_end_in_order()
    {
        Add(Long);
        (await NextAsync(_flushes)).Done.SetResult();
        Assert.Equal(Long, await NextAsync(_publishing));
        Add(Long + 1);
        Task committed = _commit.CommitAsync().AsTask();

        Flush second = await NextAsync(_flushes);
        Assert.Equal((2 * Long, Long + 1), (second.Last, _commit.QueueDepth));
        second.Done.SetResult();
        _mayPublish.Release();
        Assert.Equal(2 * Long, await NextAsync(_publishing));
        _mayPublish.Release();
        (await NextAsync(_flushes)).Done.SetResult();
        Assert.Equal(2 * Long + 1, await NextAsync(_publishing));
        Assert.False(committed.IsCompleted);
        _mayPublish.Release();
        await committed.WaitAsync(Patience);
    }

    [Fact]
    public async Task A_flush_that_fails_takes_nothing_from_the_batch_before_it_and_publishes_nothing()
    {
        Add(Long);
        (await NextAsync(_flushes)).Done.SetResult();
        await NextAsync(_publishing);
        Task stored = _commit.CommitAsync().AsTask();
        Add(Long + 1);
        Task lost = _commit.CommitAsync().AsTask();

        (await NextAsync(_flushes)).Done.SetException(new IOException("The disk is full."));
        await _commit.Failed.WaitAsync(Patience);
        Assert.False(lost.IsCompleted);
        _mayPublish.Release();

        await stored.WaitAsync(Patience);
        await Assert.ThrowsAsync<VenueUnavailableException>(() => lost.WaitAsync(Patience));
        await _commit.DrainAsync().WaitAsync(Patience);
        Assert.Equal((Long, 0, 0), (_commit.DurableSequence, _publishing.Reader.Count, _flushes.Reader.Count));
    }

    [Fact]
    public async Task Nobody_hears_of_a_failure_elsewhere_until_the_batch_under_way_has_been_published()
    {
        Add(Long + 1);
        Flush underWay = await NextAsync(_flushes);
        Task earlier = _commit.CommitAsync().AsTask();

        _commit.Fail(new IOException("The history cannot be kept."));
        Task later = _commit.CommitAsync().AsTask();
        underWay.Done.SetResult();

        Assert.Equal(Long, await NextAsync(_publishing));
        Assert.False(earlier.IsCompleted || later.IsCompleted);
        _mayPublish.Release();
        await Assert.ThrowsAsync<VenueUnavailableException>(() => earlier.WaitAsync(Patience));
        await Assert.ThrowsAsync<VenueUnavailableException>(() => later.WaitAsync(Patience));
        Assert.Equal(0, _flushes.Reader.Count);
    }

    void IFeed.Publish(RecordBatch batch)
    {
        _publishing.Writer.TryWrite(batch[^1].Sequence);
        _mayPublish.Wait(Patience);
    }

    private static Task<T> NextAsync<T>(Channel<T> channel) => channel.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    private void Add(int records)
    {
        for (int added = 0; added < records; added++)
        {
            lock (_gate)
            {
                _commit.Open.Seal(TestVenue.Start, note: []);
                _commit.HandOnIfDue();
            }
        }
    }

    private ValueTask KeepAsync(RecordBuffer records)
    {
        var flush = new Flush(records.LastSequence, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _flushes.Writer.TryWrite(flush);
        return new ValueTask(flush.Done.Task);
    }

    private sealed record Flush(long Last, TaskCompletionSource Done);
}

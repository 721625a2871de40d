using System.Threading.Channels;
using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

public class SequencingTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public async Task Callers_on_many_threads_each_return_only_after_their_record_was_published_in_one_order()
    {
        await using TestVenue venue = await StartAsync();
        var feed = new Recording();
        using IDisposable subscription = venue.Venue.Subscribe(feed);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(caller => Task.Run(async () =>
        {
            PlaceOrder order = caller % 2 == 0 ? Order(Maya, Side.Buy, 1, cents: 50) : Order(Tom, Side.Sell, 1, cents: 50);
            for (int i = 0; i < 100; i++)
            {
                long sequence = await venue.Venue.TransactAsync(now =>
                    now.Execute(order).Rejection == Rejection.None ? now.Sequence : -1);
                Assert.InRange(sequence, 1, feed.Last);
            }
        }))).WaitAsync(Patience);

        Assert.Equal(Enumerable.Range(3, 800).Select(sequence => (long)sequence), feed.Sequences);
        Assert.Equal(400, (await venue.History.TradesAsync(new HistoryQuery { Limit = 1000 })).Count);
    }

    [Fact]
    public async Task A_feed_that_starts_from_the_state_misses_nothing_and_repeats_nothing()
    {
        await using TestVenue venue = await StartAsync();
        var feed = new Recording();

        long copiedAt = await venue.Venue.TransactAsync(now =>
        {
            now.Execute(Order(Maya, Side.Buy, 1, cents: 40));
            long sequence = now.Sequence;
            now.WhenPublished(() => venue.Venue.Subscribe(feed));
            now.Execute(Order(Maya, Side.Buy, 1, cents: 41));
            return sequence;
        });

        Assert.Equal([copiedAt + 1], feed.Sequences);
    }

    [Fact]
    public async Task A_note_is_published_with_its_command_and_can_be_read_back_after_a_restart()
    {
        await using TestVenue venue = await StartAsync();
        venue.Venue.Submit(Order(Maya, Side.Buy, 0, cents: 40), "refused"u8);
        venue.Venue.Note("alone"u8);
        await venue.Venue.CommitAsync();
        await venue.RestartAsync();

        using JournalReader journal = venue.Venue.ReadJournalAfter(2);
        Assert.True(journal.TryRead(out RecordBatch batch));
        Assert.Equal("refused"u8, batch[0].Note);
        Assert.Equal(Rejection.InvalidQuantity, batch[0].Events[0].Refused.Reason);
        Assert.Equal("alone"u8, batch[1].Note);
        Assert.False(journal.TryRead(out _));
        await venue.TradeAsync(1, cents: 40);
        Assert.True(journal.TryRead(out batch));
        Assert.Equal(5, batch[0].Sequence);
    }

    [Fact]
    public async Task On_a_real_clock_an_order_expires_with_no_request_to_wake_the_exchange()
    {
        await using TestVenue venue = await StartAsync(manualClock: false);
        Timestamp expiry = Start + TimeSpan.FromMinutes(5);
        await venue.DoAsync(
            Order(Maya, Side.Buy, 1, cents: 40) with { TimeInForce = TimeInForce.GoodTillDate, ExpiresAt = expiry });
        var feed = new Recording();
        using IDisposable subscription = venue.Venue.Subscribe(feed);

        for (int second = 0; second <= 300; second++) venue.WallClock.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(expiry, await feed.Times.Reader.ReadAsync().AsTask().WaitAsync(Patience));
        Assert.Null(await venue.Venue.AdvanceClockAsync(now => now + TimeSpan.FromSeconds(1)));
    }

    [Fact]
    public async Task A_manual_clock_fires_each_timer_at_its_own_time_and_never_goes_back()
    {
        await using TestVenue venue = await StartAsync();
        foreach (int seconds in new[] { 20, 10 })
        {
            Timestamp expiry = Start + TimeSpan.FromSeconds(seconds);
            await venue.DoAsync(
                Order(Maya, Side.Buy, 1, cents: 40) with { TimeInForce = TimeInForce.GoodTillDate, ExpiresAt = expiry });
        }

        var feed = new Recording();
        using IDisposable subscription = venue.Venue.Subscribe(feed);
        await venue.AdvanceAsync(TimeSpan.FromSeconds(30));

        foreach (int seconds in new[] { 10, 20, 30 })
        {
            Assert.Equal(Start + TimeSpan.FromSeconds(seconds), await feed.Times.Reader.ReadAsync());
        }
        Assert.Null(await venue.Venue.AdvanceClockAsync(_ => Start));
    }

    [Fact]
    public async Task A_feed_that_throws_is_reported_and_keeps_nothing_from_the_others()
    {
        await using TestVenue venue = await StartAsync();
        var (broken, sound) = (new Recording { Throws = true }, new Recording());
        using IDisposable first = venue.Venue.Subscribe(broken), second = venue.Venue.Subscribe(sound);

        await venue.DoAsync(Order(Maya, Side.Buy, 1, cents: 40));

        Assert.Single(sound.Sequences);
        Assert.StartsWith("internal error: a feed failed", Assert.Single(venue.Warnings));
    }

    [Fact]
    public async Task A_stopped_venue_says_that_it_is_unavailable()
    {
        await using TestVenue venue = await StartAsync();
        await venue.Venue.DisposeAsync();

        await Assert.ThrowsAsync<VenueUnavailableException>(() => venue.TradeAsync(1, cents: 40));
        await Assert.ThrowsAsync<VenueUnavailableException>(() => venue.History.TradesAsync(new HistoryQuery()));
    }

    private sealed class Recording : IFeed
    {
        private long _last;

        public bool Throws { get; init; }
        public List<long> Sequences { get; } = [];
        public Channel<Timestamp> Times { get; } = Channel.CreateUnbounded<Timestamp>();
        public long Last => Volatile.Read(ref _last);

        public void Publish(RecordBatch batch)
        {
            if (Throws) throw new InvalidOperationException();

            foreach (JournalRecord record in batch)
            {
                Sequences.Add(record.Sequence);
                Times.Writer.TryWrite(record.Time);
                Volatile.Write(ref _last, record.Sequence);
            }
        }
    }
}

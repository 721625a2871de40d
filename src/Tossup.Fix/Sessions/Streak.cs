using Tossup.Venue;

namespace Tossup.Fix.Sessions;

/// <summary>
/// A session waits for its answers before it reads more. One with many requests in flight would leave the engine idle for
/// each flush, so for a bounded stretch it reads on while they are stored and sent.
/// </summary>
/// <param name="arrivals">Null for a connection that never has a streak.</param>
internal sealed class Streak(TradingVenue venue, IArrivals? arrivals, Histogram replyTimes)
{
    private const int FewestMessages = 128;

    // The transcript holds a streak's requests, and their replies must fit in what a crowded outbox has left.
    private const int MostBytes = 1024 * 1024;

    private int _messages;
    private long _bytes;

    public void Received(long bytes) => _bytes += bytes;

    /// <summary>Whether to read again, after handling some messages. They are then on their way to the journal.</summary>
    /// <param name="readAt">When those were read.</param>
    public bool GoesOn(int messages, long readAt)
    {
        _messages += messages;
        if (arrivals is not null && _messages >= FewestMessages && _bytes < MostBytes)
        {
            Task committed = CommitAsync();
            if (arrivals.ComeBefore(committed))
            {
                _ = TimeAsync(committed, messages, readAt);
                return true;
            }
        }

        (_messages, _bytes) = (0, 0);
        return false;
    }

    private async Task CommitAsync()
    {
        try
        {
            await venue.CommitAsync();
        }
        catch (VenueUnavailableException)
        {
            // The session meets it again at its next request or when the streak ends, and then refuses what is unanswered.
        }
    }

    private async Task TimeAsync(Task committed, int messages, long readAt)
    {
        await committed;
        replyTimes.RecordSince(readAt, messages);
    }
}

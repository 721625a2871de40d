using System.Collections.Immutable;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Quotes;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>A record that concerns a session, and how the session stood just before: a replay can start there.</summary>
internal readonly record struct Bookmark(long Sequence, SessionTerms Terms, long NextOutgoing);

/// <summary>All that is kept of a KalshiRT or KalshiPT session.</summary>
/// <param name="Bookmarks">Oldest first, from its message number 1.</param>
internal sealed record SessionSummary(
    SessionTerms Terms, long NextIncoming, long NextOutgoing, ImmutableArray<Bookmark> Bookmarks);

/// <summary>
/// A key's stored session, connected or not. Each of its messages is made from a durable record, in the journal's order,
/// and numbered by counting. So no message is kept, and none can be numbered differently after a crash.
/// </summary>
/// <param name="unsent">Takes its messages while it has no connection.</param>
internal sealed class StoredSession(SessionSummary past, VenueDirectory directory, FixWriter unsent) : IRecipient
{
    public const int RecordsBetweenBookmarks = 10_000;
    private const int MaxBookmarks = 256;

    private readonly Replies _replies = new(past.Terms, directory);
    private readonly OrderReports _reports = new(past.Terms, directory);
    private readonly QuoteReports _quotes = new(past.Terms, directory, FixService.KalshiRT);
    private ImmutableArray<Bookmark> _bookmarks = past.Bookmarks;
    private long _nextIncoming = past.NextIncoming;
    private Outbox? _outbox;

    public SessionTerms Terms { get; } = past.Terms;
    public long FirstOutgoing { get; } = past.NextOutgoing;
    public long NextOutgoing { get; private set; } = past.NextOutgoing;
    public bool IsRetired { get; set; }
    public SessionSummary Summary => new(Terms, _nextIncoming, NextOutgoing, _bookmarks);

    public void Connect(Outbox? outbox) => _outbox = outbox;

    public void Answer(in JournalRecord record, in Request request)
    {
        using Lease lease = Open(record);
        _replies.Write(lease.Writer, record, request);
        (_nextIncoming, NextOutgoing) = (request.SeqNum + 1, lease.Writer.NextSeqNum);
    }

    public void Report(in JournalRecord record, int eventIndex)
    {
        using Lease lease = Open(record);
        _reports.Write(lease.Writer, record, eventIndex);
        NextOutgoing = lease.Writer.NextSeqNum;
    }

    public void ReportQuoting(in JournalRecord record, int eventIndex)
    {
        using Lease lease = Open(record);
        _quotes.Write(lease.Writer, record, eventIndex);
        NextOutgoing = lease.Writer.NextSeqNum;
    }

    public void Say(in JournalRecord record, SessionNote note)
    {
        using Lease lease = Open(record);

        // Nothing follows a Logout, and it is not flushed: the client must not read it before its key is free again.
        if (note.WriteMessages(lease.Writer).SequenceEqual(Messages.Logout.Code)) _outbox = null;
        if (note.NextIncoming > 0) _nextIncoming = note.NextIncoming;
        NextOutgoing = lease.Writer.NextSeqNum;
    }

    public void Flush() => _outbox?.Flush();

    private Lease Open(in JournalRecord record)
    {
        if (_bookmarks.IsEmpty || record.Sequence - _bookmarks[^1].Sequence >= RecordsBetweenBookmarks) Mark(record.Sequence);

        Lease lease = _outbox is null ? new Lease(unsent, scope: default) : _outbox.Open();
        lease.Writer.NextSeqNum = NextOutgoing;
        return lease;
    }

    private void Mark(long sequence)
    {
        // Halving them keeps the first, and leaves them closest together where a resend is most likely to begin.
        if (_bookmarks.Length == MaxBookmarks) _bookmarks = [.. _bookmarks.Where((_, index) => index % 2 == 0)];
        _bookmarks = _bookmarks.Add(new Bookmark(sequence, Terms, NextOutgoing));
    }
}

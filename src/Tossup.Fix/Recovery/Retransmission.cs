using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>The answer to one ResendRequest. It replays the session from a bookmark, and sends what is in range.</summary>
internal sealed class Retransmission(TradingVenue venue, SessionSummary session, IConnection connection, long first, long last)
{
    // Reading starts at the top of a segment, so a shorter leap would save nothing.
    private const int ShortestLeap = 5 * StoredSession.RecordsBetweenBookmarks;

    private readonly StoredSessions _replay = new(venue.Directory, _ => null);
    private readonly SessionId _id = session.Terms.Id;
    private readonly Timestamp _oldestKept = venue.Now - TimeSpan.FromHours(session.Terms.RetentionHours);

    // The number of the next message that the replay makes, and of the next that the client is owed.
    private long _made;
    private long _owed;
    private int _bookmark;
    private bool _isTooOld;
    private bool _mustLeap;

    public async Task<FieldFault?> RunAsync()
    {
        _owed = first;
        bool isReadable;
        do
        {
            PassBookmarks(upTo: Math.Max(first, _made));
            Bookmark start = session.Bookmarks[_bookmark];
            _replay.Restore(session with { Terms = start.Terms, NextOutgoing = start.NextOutgoing });
            (_made, _mustLeap) = (start.NextOutgoing, false);
            isReadable = await venue.WalkAsync(start.Sequence, connection, Take);
        }
        while (isReadable && _mustLeap);

        if (_isTooOld)
        {
            return FieldFault.Incorrect(Tag.BeginSeqNo, $"a message of the last {session.Terms.RetentionHours} hours");
        }

        if (_made <= last) connection.End("The messages to resend cannot be read");
        else FillGap(upTo: last + 1);
        return null;
    }

    /// <summary>A Reject is the only answer to its request. Other session messages are of no use late.</summary>
    private static bool IsWorthResending(ReadOnlySpan<byte> msgType) =>
        Messages.Find(msgType) is not { IsSessionLevel: true } type || type == Messages.Reject;

    private bool Take(JournalRecord record)
    {
        if (SessionNote.TryRead(record.Note, out SessionNote note) && note.Session != _id) return true;

        _replay.Apply(record);
        for (Drafts drafts = _replay.Unsent; _made <= last && drafts.Read(); _made++)
        {
            if (_made == first && (_isTooOld = record.Time < _oldestKept)) return false;
            if (_made >= first && IsWorthResending(drafts.MsgType)) Resend(drafts, record.Time);
        }

        _replay.Flush();
        if (_made > last) return false;

        // A later bookmark with the same number says that nothing before it makes a message.
        PassBookmarks(upTo: _made);
        _mustLeap = session.Bookmarks[_bookmark].Sequence - record.Sequence > ShortestLeap;
        return !_mustLeap;
    }

    private void PassBookmarks(long upTo)
    {
        while (_bookmark + 1 < session.Bookmarks.Length && session.Bookmarks[_bookmark + 1].NextOutgoing <= upTo) _bookmark++;
    }

    private void Resend(Drafts draft, Timestamp time)
    {
        FillGap(upTo: _made);

        // A manual clock says nothing of when a message was sent.
        using Lease lease = connection.Outbox.Open();
        lease.Writer.BeginAgain(draft.MsgType, _owed++, venue.HasManualClock ? null : time.Utc).AddFields(draft.Body).End();
    }

    private void FillGap(long upTo)
    {
        if (_owed == upTo) return;

        using Lease lease = connection.Outbox.Open();
        lease.Writer.BeginAgain(Messages.SequenceReset.Code, _owed, firstSent: null)
            .Add(Tag.NewSeqNo, upTo)
            .Add(Tag.GapFillFlag, true)
            .End();
        _owed = upTo;
    }
}

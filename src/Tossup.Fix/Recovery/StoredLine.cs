using System.Buffers;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>
/// One connection's end of a <see cref="StoredSession"/>. What is written here goes to the journal, and is numbered and sent
/// when it comes back durable. So once the journal has failed not even a Logout is sent: a restart would reuse its number.
/// </summary>
internal sealed class StoredLine : IRetransmittingLine
{
    private readonly TradingVenue _venue;
    private readonly Switchboard _switchboard;
    private readonly SessionTerms _terms;
    private readonly IConnection _connection;
    private readonly Action _noteAnswer;
    private readonly Lock _lock = new();
    private readonly FixWriter _drafts = new();
    private readonly ArrayBufferWriter<byte> _note = new();
    private SessionNoteKind _logon;
    private long _lastDrafted;

    public StoredLine(TradingVenue venue, Switchboard switchboard, SessionTerms terms, bool resets, IConnection connection)
    {
        (_venue, _switchboard, _terms, _connection) = (venue, switchboard, terms, connection);
        SessionSummary? past = resets ? null : switchboard.Recall(terms.Id);
        (_logon, NextIncoming) = past is null ? (SessionNoteKind.Begin, 1) : (SessionNoteKind.Continue, past.NextIncoming);
        _noteAnswer = () => Note(SessionNoteKind.Messages, NextIncoming);
        _lastDrafted = venue.WallClock.GetTimestamp();
    }

    public long NextIncoming { get; set; }

    public long LowestLogonSeqNum => _logon == SessionNoteKind.Begin ? 1 : _switchboard.Recall(_terms.Id)!.NextOutgoing;

    /// <summary>A message that is on its way through the journal counts as sent, or a heartbeat would be repeated.</summary>
    public TimeSpan SinceLastSent => TimeSpan.FromTicks(Math.Min(
        _connection.Outbox.SinceLastSent.Ticks, _venue.WallClock.GetElapsedTime(Volatile.Read(ref _lastDrafted)).Ticks));

    public void Reset() => (_logon, NextIncoming) = (SessionNoteKind.Begin, 1);

    public Lease OpenForLogon() => new(_drafts, _lock.EnterScope(), () => Note(_logon, NextIncoming));

    public Lease Open() => new(_drafts, _lock.EnterScope(), _noteAnswer);

    public Lease Interject() => new(_drafts, _lock.EnterScope(), () => Note(SessionNoteKind.Messages, nextIncoming: 0));

    public async ValueTask FlushAsync()
    {
        await CommitAsync();
        _connection.Outbox.Flush();
    }

    public async ValueTask EndAsync(string? logoutText)
    {
        if (logoutText is not null) Open().WriteLogout(logoutText);
        await CommitAsync();
        _switchboard.Disconnect(_terms.Id);
    }

    public async ValueTask<FieldFault?> ResendAsync(long first, long last)
    {
        if (_connection.HasEnded) return null;

        SessionSummary session = _switchboard.Recall(_terms.Id)!;
        long lastSent = session.NextOutgoing - 1;
        if (first < 1 || first > lastSent) return FieldFault.Incorrect(Tag.BeginSeqNo, $"from 1 to {lastSent}");
        if (last != 0 && last < first) return FieldFault.Incorrect(Tag.EndSeqNo, "0, or no less than BeginSeqNo<7>");

        if (last == 0 || last > lastSent) last = lastSent;
        return await new Retransmission(_venue, session, _connection, first, last).RunAsync();
    }

    public async ValueTask<bool> CatchUpAsync(long first)
    {
        await FlushAsync();
        if (_connection.HasEnded) return true;

        // The Logon's own number is covered too, by a gap fill, since the client has had it ahead of its turn.
        long logon = _switchboard.LogonSeqNumOf(_terms.Id);
        bool isKept = first == logon || await ResendAsync(first, logon) is null;
        _connection.Outbox.Flush();
        return isKept;
    }

    private async ValueTask CommitAsync()
    {
        try
        {
            await _venue.CommitAsync();
        }
        catch (VenueUnavailableException)
        {
            _connection.End(Refusal.Unavailable.Text);
        }
    }

    private void Note(SessionNoteKind kind, long nextIncoming)
    {
        if (!_drafts.Written.IsEmpty) Volatile.Write(ref _lastDrafted, _venue.WallClock.GetTimestamp());
        _note.ResetWrittenCount();
        SessionNote.Write(_note, kind, _terms, nextIncoming, new Drafts(_drafts.Written));
        _drafts.Clear();
        try
        {
            _venue.Note(_note.WrittenSpan);
        }
        catch (VenueUnavailableException)
        {
            _connection.End(Refusal.Unavailable.Text);
        }
    }
}

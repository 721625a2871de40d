using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>The KalshiRT and KalshiPT sessions, as the journal's records move them. One thread at a time may use it.</summary>
/// <param name="outboxOf">The outbox of the connection that has a key, if any.</param>
internal sealed class StoredSessions(VenueDirectory directory, Func<KeyId, Outbox?> outboxOf)
{
    private readonly Dictionary<SessionId, StoredSession> _sessions = [];
    private readonly Audience _audience = new(directory, FixService.KalshiRT);
    private readonly FixWriter _unsent = new();

    /// <summary>The messages made since the last flush for sessions with no connection.</summary>
    public Drafts Unsent => new(_unsent.Written);

    public SessionSummary[] Summaries => [.. _sessions.Values.Where(each => !each.IsRetired).Select(each => each.Summary)];

    public StoredSession? Find(SessionId id) => _sessions.GetValueOrDefault(id);

    /// <summary>Puts this in place of any earlier state of the session.</summary>
    public StoredSession Restore(SessionSummary summary)
    {
        Retire(summary.Terms.Id);
        StoredSession session = _sessions[summary.Terms.Id] = new StoredSession(summary, directory, _unsent);
        _audience.Add(session);
        return session;
    }

    /// <summary>Stops a key's reports. Its connection can still be logged out.</summary>
    public void Retire(KeyId key)
    {
        Retire(new SessionId(key, IsPostTrade: false));
        Retire(new SessionId(key, IsPostTrade: true));
    }

    public void Apply(in JournalRecord record)
    {
        if (!SessionNote.TryRead(record.Note, out SessionNote note))
        {
            _audience.Route(record);
        }
        else if ((note.Kind == SessionNoteKind.Messages ? Find(note.Session) : LogOn(note)) is { } session)
        {
            _audience.Reach(session);
            session.Say(record, note);
        }
    }

    public void Flush()
    {
        _audience.Flush();
        _unsent.Clear();
    }

    private void Retire(SessionId id)
    {
        if (Find(id) is not { } session) return;

        _audience.Remove(session);
        session.IsRetired = true;
    }

    private StoredSession LogOn(SessionNote note)
    {
        var terms = SessionTerms.Read(directory[note.Session.Key], note.Terms);
        StoredSession session = Restore(note.Kind == SessionNoteKind.Continue && Find(note.Session) is { } earlier
            ? earlier.Summary with { Terms = terms }
            : new SessionSummary(terms, NextIncoming: 1, NextOutgoing: 1, Bookmarks: []));
        session.Connect(outboxOf(note.Session.Key));
        return session;
    }
}

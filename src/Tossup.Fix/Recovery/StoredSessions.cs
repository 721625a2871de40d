using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>The KalshiRT sessions, as the journal's records move them. One thread at a time may use it.</summary>
/// <param name="outboxOf">The outbox of the connection that has a key, if any.</param>
internal sealed class StoredSessions(VenueDirectory directory, Func<KeyId, Outbox?> outboxOf)
{
    private readonly Dictionary<KeyId, StoredSession> _sessions = [];
    private readonly Audience _audience = new(directory, FixService.KalshiRT);
    private readonly FixWriter _unsent = new();

    /// <summary>The messages made since the last flush for sessions with no connection.</summary>
    public Drafts Unsent => new(_unsent.Written);

    public SessionSummary[] Summaries => [.. _sessions.Values.Where(each => !each.IsRetired).Select(each => each.Summary)];

    public StoredSession? Find(KeyId key) => _sessions.GetValueOrDefault(key);

    /// <summary>Makes this the session of its key.</summary>
    public StoredSession Restore(SessionSummary summary)
    {
        KeyId key = summary.Terms.Key.Id;
        Retire(key);
        StoredSession session = _sessions[key] = new StoredSession(summary, directory, _unsent);
        _audience.Add(session);
        return session;
    }

    /// <summary>Stops a key's reports. Its connection can still be logged out.</summary>
    public void Retire(KeyId key)
    {
        if (Find(key) is not { } session) return;

        _audience.Remove(session);
        session.IsRetired = true;
    }

    public void Apply(in JournalRecord record)
    {
        if (!SessionNote.TryRead(record.Note, out SessionNote note))
        {
            _audience.Route(record);
        }
        else if ((note.Kind == SessionNoteKind.Messages ? Find(note.Key) : LogOn(note)) is { } session)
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

    private StoredSession LogOn(SessionNote note)
    {
        var terms = SessionTerms.Read(directory[note.Key], note.Terms);
        StoredSession session = Restore(note.Kind == SessionNoteKind.Continue && Find(note.Key) is { } earlier
            ? earlier.Summary with { Terms = terms }
            : new SessionSummary(terms, NextIncoming: 1, NextOutgoing: 1, Bookmarks: []));
        session.Connect(outboxOf(note.Key));
        return session;
    }
}

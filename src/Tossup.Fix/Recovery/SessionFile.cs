using System.Buffers.Binary;
using System.IO.Hashing;
using Tossup.Engine;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>
/// Saves how the stored sessions and the request ids stood at a recent record, so that a start reads only the journal after it.
/// A file that is missing, damaged, of another layout or of another journal is done without, and made again from the journal.
/// </summary>
internal sealed class SessionFile(TradingVenue venue, StoredSessions sessions, RequestIds requestIds)
{
    private const string Name = "fix-sessions.index";
    private const int Layout = 2;
    private const int EventsBetweenSaves = 100_000;

    private readonly string? _path = venue.DataFolder is null ? null : Path.Combine(venue.DataFolder, Name);
    private Task _saving = Task.CompletedTask;
    private Place _reached;
    private long _unsavedEvents;
    private long _eventsUntilSave = EventsBetweenSaves;

    /// <summary>Restores the sessions, and returns the last record that they reflect: 0 if there is no file to trust.</summary>
    public long Load()
    {
        if (_path is null || !File.Exists(_path)) return 0;

        try
        {
            byte[] bytes = File.ReadAllBytes(_path);
            if (TryRestore(bytes)) return _reached.Sequence;

            // That of an earlier release is no cause for alarm.
            if (!IsSound(bytes, Layout - 1)) venue.Warn($"Rebuilding {_path} from the journal, which it does not match.");
            File.Delete(_path);
            return 0;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DataFolderException($"Cannot use {_path}: {failure.Message}", failure);
        }
    }

    /// <summary>The sessions have had this batch. Saving happens on another thread.</summary>
    public void Follow(RecordBatch batch)
    {
        if (_path is null) return;

        foreach (JournalRecord record in batch) _unsavedEvents += 1 + record.Events.Count;
        _reached = PlaceOf(batch[^1]);
        if (_unsavedEvents < _eventsUntilSave || !_saving.IsCompleted) return;

        // A larger file is saved less often, so that it stays a small part of what the journal writes.
        (_unsavedEvents, _eventsUntilSave) = (0, Math.Max(EventsBetweenSaves, 2 * requestIds.Count));
        Content content = Capture();
        _saving = Task.Factory.StartNew(() => Save(_path, content), TaskCreationOptions.LongRunning);
    }

    public void Finish()
    {
        _saving.GetAwaiter().GetResult();
        if (_path is not null && _unsavedEvents > 0 && venue.Failure is null) Save(_path, Capture());
        _unsavedEvents = 0;
    }

    private static bool IsSound(ReadOnlySpan<byte> bytes, int layout) =>
        bytes.Length > sizeof(ulong)
        && BinaryPrimitives.ReadUInt64LittleEndian(bytes[^sizeof(ulong)..])
        == XxHash3.HashToUInt64(bytes[..^sizeof(ulong)], seed: layout);

    private static void Write(BinaryWriter file, KeyId key, ReadOnlyMemory<ulong>[] pages)
    {
        file.Write(key.Number);
        file.Write(pages.Sum(page => page.Length));
        foreach (ReadOnlyMemory<ulong> page in pages)
        {
            foreach (ulong hash in page.Span) file.Write(hash);
        }
    }

    private static void Write(BinaryWriter file, SessionSummary session)
    {
        file.Write(session.Terms.Key.Id.Number);
        file.Write(session.Terms.ToBytes());
        file.Write(session.NextIncoming);
        file.Write(session.NextOutgoing);
        file.Write(session.Bookmarks.Length);
        foreach (Bookmark bookmark in session.Bookmarks)
        {
            file.Write(bookmark.Sequence);
            file.Write(bookmark.Terms.ToBytes());
            file.Write(bookmark.NextOutgoing);
        }
    }

    private SessionSummary ReadSession(BinaryReader file)
    {
        ApiKey key = venue.Directory[new KeyId(file.ReadInt32())];
        return new SessionSummary(
            ReadTerms(), file.ReadInt64(), file.ReadInt64(), [.. Enumerable.Range(0, file.ReadInt32()).Select(ReadBookmark)]);

        Bookmark ReadBookmark(int _) => new(file.ReadInt64(), ReadTerms(), file.ReadInt64());
        SessionTerms ReadTerms() => SessionTerms.Read(key, file.ReadBytes(SessionTerms.Length));
    }

    private void ReadRequestIds(BinaryReader file)
    {
        var key = new KeyId(file.ReadInt32());
        for (int left = file.ReadInt32(); left > 0; left--) requestIds.Add(key, file.ReadUInt64());
    }

    private Content Capture() => new(_reached, sessions.Summaries, requestIds.View());

    private void Save(string path, Content saved)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(saved.Place.Sequence);
        writer.Write(saved.Place.Fingerprint);
        writer.Write(saved.Sessions.Length);
        foreach (SessionSummary session in saved.Sessions) Write(writer, session);
        writer.Write(saved.RequestIds.Length);
        foreach ((KeyId key, ReadOnlyMemory<ulong>[] pages) in saved.RequestIds) Write(writer, key, pages);
        writer.Write(XxHash3.HashToUInt64(content.GetBuffer().AsSpan(0, (int)content.Length), seed: Layout));

        try
        {
            using (FileStream file = File.Create(path + ".unfinished"))
            {
                content.WriteTo(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(path + ".unfinished", path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            venue.Warn($"{path} was not saved, so the next start will be slower: {failure.Message}");
        }
    }

    private bool TryRestore(byte[] bytes)
    {
        if (!IsSound(bytes, Layout)) return false;

        using var file = new BinaryReader(new MemoryStream(bytes));
        var place = new Place(file.ReadInt64(), file.ReadUInt64());
        using JournalReader journal = venue.ReadJournalAfter(place.Sequence - 1);
        if (!journal.TryRead(out RecordBatch batch) || PlaceOf(batch[0]) != place) return false;

        for (int left = file.ReadInt32(); left > 0; left--) sessions.Restore(ReadSession(file));
        for (int left = file.ReadInt32(); left > 0; left--) ReadRequestIds(file);
        _reached = place;
        return true;
    }

    private Place PlaceOf(in JournalRecord record)
    {
        Span<byte> id = stackalloc byte[16];
        venue.Directory.Ids.Of(IdKind.Operation, record.Sequence).TryWriteBytes(id);
        ulong ofRecord = XxHash3.HashToUInt64(record.Note, record.Time.UnixMicros + record.Events.Count);
        return new Place(record.Sequence, ofRecord ^ XxHash3.HashToUInt64(id));
    }

    /// <param name="Fingerprint">Tells the record from that of the same number in another journal.</param>
    private readonly record struct Place(long Sequence, ulong Fingerprint);

    private sealed record Content(
        Place Place, SessionSummary[] Sessions, (KeyId Key, ReadOnlyMemory<ulong>[] Pages)[] RequestIds);
}

using System.Buffers.Binary;
using System.IO.Hashing;
using Tossup.Engine;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Recovery;

/// <summary>
/// Saves how the stored sessions stood at a recent record, so that a start reads only the journal after it. The file holds
/// nothing that the journal does not: one that is missing, damaged, of another layout or of another journal is done without.
/// </summary>
internal sealed class SessionFile(TradingVenue venue, StoredSessions sessions)
{
    private const string Name = "fix-sessions.index";
    private const int Layout = 1;
    private const int EventsBetweenSaves = 100_000;

    private readonly string? _path = venue.DataFolder is null ? null : Path.Combine(venue.DataFolder, Name);
    private Task _saving = Task.CompletedTask;
    private Place _reached;
    private long _unsavedEvents;

    /// <summary>Restores the sessions, and returns the last record that they reflect: 0 if there is no file to trust.</summary>
    public long Load()
    {
        if (_path is null || !File.Exists(_path)) return 0;

        try
        {
            if (TryRestore(File.ReadAllBytes(_path))) return _reached.Sequence;

            venue.Warn($"Rebuilding {_path} from the journal, which it does not match.");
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
        if (_unsavedEvents < EventsBetweenSaves || !_saving.IsCompleted) return;

        (Place place, SessionSummary[] summaries) = (_reached, sessions.Summaries);
        _unsavedEvents = 0;
        _saving = Task.Factory.StartNew(() => Save(_path, place, summaries), TaskCreationOptions.LongRunning);
    }

    public void Finish()
    {
        _saving.GetAwaiter().GetResult();
        if (_path is not null && _unsavedEvents > 0 && venue.Failure is null) Save(_path, _reached, sessions.Summaries);
        _unsavedEvents = 0;
    }

    private static ulong ChecksumOf(ReadOnlySpan<byte> content) => XxHash3.HashToUInt64(content, seed: Layout);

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

    private void Save(string path, Place place, SessionSummary[] summaries)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(place.Sequence);
        writer.Write(place.Fingerprint);
        writer.Write(summaries.Length);
        foreach (SessionSummary session in summaries) Write(writer, session);
        writer.Write(ChecksumOf(content.ToArray()));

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
        int length = bytes.Length - sizeof(ulong);
        if (length <= 0 || BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(length)) != ChecksumOf(bytes.AsSpan(0, length)))
        {
            return false;
        }

        using var file = new BinaryReader(new MemoryStream(bytes));
        var place = new Place(file.ReadInt64(), file.ReadUInt64());
        using JournalReader journal = venue.ReadJournalAfter(place.Sequence - 1);
        if (!journal.TryRead(out RecordBatch batch) || PlaceOf(batch[0]) != place) return false;

        for (int left = file.ReadInt32(); left > 0; left--) sessions.Restore(ReadSession(file));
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
}

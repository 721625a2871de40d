namespace Tossup.Venue;

/// <summary>
/// Whether an exchange is a sandbox is settled for good by the note of its first record. So it goes wherever the journal
/// goes, into each backup and to each node, and cannot be lost apart from it.
/// </summary>
internal static class Charter
{
    public static ReadOnlySpan<byte> NoteFor(VenueOptions options) => options.IsSandbox ? [] : "Venue"u8;

    /// <exception cref="DataFolderException">The journal was begun as the other kind.</exception>
    public static void Check(DataFiles files, VenueOptions options)
    {
        using var journal = new JournalReader(files, after: 0, () => 1);
        if (journal.TryRead(out RecordBatch first)) Check(first[0], options);
    }

    /// <inheritdoc cref="Check(DataFiles, VenueOptions)"/>
    public static void Check(JournalRecord first, VenueOptions options)
    {
        if (first.Note.SequenceEqual(NoteFor(options))) return;

        throw new DataFolderException(options.IsSandbox
            ? $"{options.DataFolder} holds a venue, which is never opened as a sandbox. Start with --venue."
            : $"{options.DataFolder} holds a sandbox, whose keys and trades may be made up. Give --venue a new folder.");
    }
}

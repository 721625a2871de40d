namespace Tossup.Venue;

/// <summary>A snapshot is a little journal: the fewest events that rebuild a state, and then a frame with no records.</summary>
internal static class Snapshot
{
    public static void Write(DataFiles files, FileHeader nextSegment, ExchangeState state, CancellationToken stop) =>
        files.Publish(FileKind.Snapshot, nextSegment.Number, file =>
        {
            new FileHeader(FileKind.Snapshot, nextSegment.Number, nextSegment.Sequence).WriteTo(file);
            (var packer, var chunk, long count, long end) = (new Packer(), new RecordBuffer(), 0, FileHeader.Size);
            foreach (EventSpan events in StateDescription.Whole(state))
            {
                stop.ThrowIfCancellationRequested();
                Background.GiveWay();
                chunk.Reset(count);
                chunk.Events.Add(events);
                chunk.Seal(state.Now, note: []);
                Append(Frame.Pack(packer, chunk.All, count++, end));
            }

            Append(Frame.Pack(packer, records: default, count, end));

            void Append(ReadOnlySpan<byte> frame)
            {
                file.Write(frame, end);
                end += frame.Length;
            }
        });

    /// <summary>The state, and the last record that it reflects.</summary>
    public static (ExchangeState State, long LastSequence) Read(DataFiles files, int number, CancellationToken stop = default)
    {
        using var reader = new FrameReader(files, FileKind.Snapshot, number);
        (var state, var chunk) = (new ExchangeState(), new RecordBuffer());
        while (true)
        {
            Frame frame = reader.Next() ?? throw reader.Damage("a batch is cut short or fails its checksum");
            if (frame.Count == 0) return (state, reader.Header.Sequence - 1);

            reader.Unpack(frame, chunk);
            Recovery.Apply(state, chunk.All, reader, stop);
        }
    }
}

namespace Tossup.Venue;

/// <summary>
/// One node's copy of a replicated exchange. Its journal takes only batches that the cluster has committed, whoever made
/// them, so it never has to be cut back. A batch travels as a journal frame at offset 0.
/// </summary>
public sealed class Replica(VenueSeat seat) : IDisposable
{
    /// <summary>Of the batches that it makes and takes.</summary>
    public const int Format = FileHeader.FormatVersion;

    private readonly SemaphoreSlim _writing = new(1);
    private readonly Unpacker _unpacker = new();

    /// <summary>The last record in its journal.</summary>
    public long Sequence => seat.Venue.Store.LastSequence;

    public TradingVenue Venue => seat.Venue;

    /// <summary>Completes when the present venue stops acknowledging, with the cause.</summary>
    public Task<Exception> Failed => seat.Venue.Sequencer.Failed;

    /// <summary>What made the venue fail, unless that was only the loss of the lead.</summary>
    public Exception? Breakdown => seat.Venue.Failure is VenueUnavailableException ? null : seat.Venue.Failure;

    private DataFiles Files => seat.Venue.Store.Files;

    /// <summary>Stores a committed batch, unless it has it. A follower also applies and publishes it.</summary>
    /// <returns>The batch's last record.</returns>
    public async ValueTask<long> TakeAsync(ArraySegment<byte> batch, CancellationToken cancellation)
    {
        ArraySegment<byte> body = batch[Frame.Size..];
        Frame frame = Frame.ReadHead(batch, offset: 0) is Frame head && head.Matches(body)
            ? head
            : throw new InvalidDataException("A replicated batch fails its checksum.");
        await _writing.WaitAsync(cancellation);
        try
        {
            if (frame.LastSequence > Sequence) await AppendAsync(frame, body);
            return frame.LastSequence;
        }
        finally
        {
            _writing.Release();
        }
    }

    /// <summary>Lets the venue take commands. It must have taken every batch of earlier leaders.</summary>
    /// <param name="replicate">
    /// Completes when a majority has the batch on disk and this replica has taken it, or throws
    /// <see cref="VenueUnavailableException"/>. It is given one batch at a time.
    /// </param>
    public ValueTask LeadAsync(Func<ReadOnlyMemory<byte>, ValueTask> replicate)
    {
        var packer = new Packer();
        return seat.Venue.LeadAsync(records =>
        {
            Frame.Pack(packer, records.All, records.FirstSequence, offset: 0);
            return replicate(packer.WrittenMemory);
        });
    }

    /// <summary>The venue acknowledges and publishes nothing more. Its state may be ahead of the journal.</summary>
    public void Fail(Exception cause) => seat.Venue.Sequencer.Fail(cause);

    /// <summary>Forgets all that is not in the journal, and follows again. Every connection to the venue is closed.</summary>
    public Task ReopenAsync() => ReopenAsync(_ => { });

    /// <summary>Null unless a batch of the journal ends with this record.</summary>
    public ulong? ChecksumOfBatchEndingAt(long sequence)
    {
        if (sequence == 0) return 0;

        using var journal = new JournalReader(Files, after: sequence - 1, () => Math.Min(sequence, Sequence));
        return journal.NextBatch() is Frame frame && frame.LastSequence == sequence ? frame.Checksum : null;
    }

    /// <summary>Sends the batches after a record, and the latest snapshot if it is among them. It blocks.</summary>
    public void Send(Stream to, long after) => JournalTransfer.Send(Files, after, Sequence, to);

    /// <summary>Takes what a peer sends as whole files, and then opens the venue from them. This suits a long way.</summary>
    /// <param name="after">What the peer was asked for. If the journal has moved since, nothing is taken.</param>
    /// <returns>False if the transfer broke off. What had arrived whole is kept.</returns>
    public async Task<bool> ReceiveFilesAsync(Stream from, long after)
    {
        bool isWhole = false;
        await ReopenAsync(files => isWhole = Sequence == after && JournalTransfer.TryReceiveFiles(from, files, after));
        return isWhole;
    }

    /// <summary>Takes what a peer sends batch by batch, while the venue runs.</summary>
    public async Task ReceiveBatchesAsync(Stream from, CancellationToken cancellation)
    {
        foreach (ArraySegment<byte> batch in JournalTransfer.ReadBatches(from)) await TakeAsync(batch, cancellation);
    }

    /// <summary>Replaces a small file of the data folder so that after a crash it is there whole, old or new.</summary>
    public void Save(string name, byte[] content) =>
        Files.Publish(Path.Combine(Files.Folder, name), file => file.Write(content, 0));

    public void Dispose() => _writing.Dispose();

    private async ValueTask AppendAsync(Frame frame, ArraySegment<byte> body)
    {
        TradingVenue venue = seat.Venue;
        try
        {
            if (frame.FirstSequence != Sequence + 1)
            {
                throw new IOException($"The cluster sent record {frame.FirstSequence}, and the journal ends at {Sequence}.");
            }

            venue.Store.Append(frame, body);
            if (venue.IsFollowing) await venue.Sequencer.FollowAsync(_unpacker.Load(body).ReadRecords);
        }
        catch (Exception failure)
        {
            venue.Sequencer.Fail(failure);
            throw;
        }
    }

    private async Task ReopenAsync(Action<DataFiles> meanwhile)
    {
        await _writing.WaitAsync();
        try
        {
            await seat.ReopenAsync(meanwhile);
        }
        finally
        {
            _writing.Release();
        }
    }
}

namespace Tossup.Cluster;

/// <summary>Copies the journal from a peer, for a node that is further behind than Raft's log reaches.</summary>
internal sealed class CatchUp(ClusterOptions options, Replica replica, PeerDialer peers)
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    /// <summary>Copies what the peer has, unless it stops answering.</summary>
    /// <param name="admitted">Runs once the peer has found this journal to be the start of its own, before copying.</param>
    /// <exception cref="DataFolderException">This journal is not the start of the peer's.</exception>
    public Task FromAsync(int node, Action<Standing> admitted, CancellationToken stop) => CopyAsync(
        node,
        async (stream, after, peer) =>
        {
            admitted(peer);
            if (peer.Sequence == after) return;

            options.Warn($"Copying records {after + 1} to {peer.Sequence} from {options.AddressOf(node)}.");
            if (!await replica.ReceiveFilesAsync(stream, after)) return;

            // Trading went on while the venue opened again. Opening it once more for that would never end.
            await CopyAsync(node, (rest, _, _) => replica.ReceiveBatchesAsync(rest, stop), stop);
        },
        stop);

    /// <summary>The other end: answers a peer's request, and sends it what it lacks.</summary>
    public async Task ServeAsync(PeerConnection caller, Greeting asked, Standing own, CancellationToken stop)
    {
        using (caller)
        {
            bool isOurs = asked.After <= own.Sequence && replica.ChecksumOfBatchEndingAt(asked.After) == asked.Checksum;
            await caller.SayAsync(new(isOurs ? Verdict.Welcome : Verdict.ForeignJournal, own), ClusterJson.Default.Answer, stop);
            if (isOurs) await OnOwnThreadAsync(caller, Send, stop);
        }

        Task Send()
        {
            replica.Send(caller.Stream, asked.After);
            return Task.CompletedTask;
        }
    }

    private async Task CopyAsync(int node, Func<Stream, long, Standing, Task> take, CancellationToken stop)
    {
        long after = replica.Sequence;
        var request = new Greeting(Purpose.Journal) { After = after, Checksum = replica.ChecksumOfBatchEndingAt(after) ?? 0 };
        (PeerConnection? connection, Answer? answer) = await peers.DialAsync(node, request, stop);
        if (answer?.Verdict == Verdict.ForeignJournal)
        {
            throw new DataFolderException(
                $"{replica.Venue.DataFolder} holds records that the cluster at {options.AddressOf(node)} does not have. "
                + "Nothing in it has been changed. Give this node an empty folder, or found a new cluster from this one.");
        }

        if (connection is null) return;
        using (connection) await OnOwnThreadAsync(connection, () => take(connection.Stream, after, answer!.Standing), stop);
    }

    /// <summary>A transfer blocks, so it ends by its socket's timeout, or by the socket being closed.</summary>
    private static async Task OnOwnThreadAsync(PeerConnection connection, Func<Task> transfer, CancellationToken stop)
    {
        connection.Socket.ReceiveTimeout = connection.Socket.SendTimeout = (int)LongestSilence.TotalMilliseconds;
        await using CancellationTokenRegistration stopping = stop.Register(connection.Abort);
        try
        {
            await Task.Factory.StartNew(transfer, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
        }
        catch (Exception failure) when (PeerConnection.IsBreak(failure))
        {
            // Whoever still lacks records asks again.
        }
    }
}

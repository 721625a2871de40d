namespace Tossup.Cluster;

/// <summary>Decides whether a caller that has the secret is a peer, and passes it to whatever it came for.</summary>
/// <param name="raft">Where Raft's callers go, while it runs.</param>
internal sealed class PeerDesk(
    ClusterOptions options, string terms, Func<Standing> standing, Func<Inbox?> raft, Inbox relays, CatchUp catchUp)
{
    public async Task HostAsync(PeerConnection caller, Greeting greeting, CancellationToken stop)
    {
        Standing own = standing();
        string? mismatch = Mismatch(greeting, own);
        bool isMember = own.Cluster is not null && own.Role != Role.Stopped;
        if (mismatch is null && isMember && greeting.Purpose == Purpose.Journal)
        {
            await catchUp.ServeAsync(caller, greeting, own, stop);
            return;
        }

        Inbox? inbox = mismatch is not null || !isMember || greeting.Cluster is null ? null : greeting.Purpose switch
        {
            Purpose.Raft => raft(),
            Purpose.Relay => relays,
            _ => null,
        };
        Verdict verdict = mismatch is not null ? Verdict.Mismatch
            : inbox is not null || greeting.Purpose == Purpose.Standing ? Verdict.Welcome
            : Verdict.NotNow;
        await caller.SayAsync(new Answer(verdict, own, mismatch), ClusterJson.Default.Answer, stop);
        if (greeting.Service is not null) caller.Features.Set(new Relayed(greeting.Service));

        if (inbox is null) caller.Dispose();
        else inbox.Deliver(caller);
    }

    /// <summary>Worded for the caller's operator.</summary>
    private string? Mismatch(Greeting greeting, Standing own) =>
        greeting.To != options.Self || greeting.From == options.Self
            ? $"it is node {options.Self + 1} of its --cluster, and all nodes must list them in the same order"
        : greeting.Terms != terms ? $"it has {terms}, and this node has {greeting.Terms}"
        : greeting.Cluster is Guid theirs && own.Cluster is Guid ours && theirs != ours ? "it belongs to another cluster"
        : null;
}

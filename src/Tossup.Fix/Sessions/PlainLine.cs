namespace Tossup.Fix.Sessions;

/// <summary>A line that starts from 1 on each connection, and keeps nothing.</summary>
internal sealed class PlainLine(Outbox outbox) : ILine
{
    public long NextIncoming { get; set; } = 1;

    public long LowestLogonSeqNum => 1;

    public TimeSpan SinceLastSent => outbox.SinceLastSent;

    public void Reset() => NextIncoming = 1;

    public Lease OpenForLogon()
    {
        Lease lease = outbox.Open();
        lease.Writer.NextSeqNum = 1;
        return lease;
    }

    public Lease Open() => outbox.Open();

    public Lease Interject() => outbox.Open();

    public ValueTask FlushAsync()
    {
        outbox.Flush();
        return ValueTask.CompletedTask;
    }

    public ValueTask EndAsync(string? logoutText)
    {
        if (logoutText is not null) outbox.Open().WriteLogout(logoutText);
        return ValueTask.CompletedTask;
    }
}

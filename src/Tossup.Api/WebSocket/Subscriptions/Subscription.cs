using Tossup.Engine;

namespace Tossup.Api;

/// <summary>One connection's subscription to one channel. The hub's lock guards it.</summary>
internal sealed class Subscription(Session session, Channel channel, int sid)
{
    public const int MostNames = 500_000;
    public const int MostCommandsPerSecond = 10_000;

    private readonly Backlog _backlog = new();
    private long _seq;
    private (long Second, int Count) _commands;

    public Session Session => session;
    public Channel Channel => channel;
    public int Sid => sid;

    /// <summary>What it has chosen, or null for everything. Only <see cref="Audience"/> changes it.</summary>
    public SortedSet<string>? Names { get; set; } = channel.Filter is null ? null : new(StringComparer.Ordinal);

    public bool UsesYesPrice { get; init; }
    public RfqChoice Rfqs { get; init; }
    public Conflation? Conflation { get; init; }
    public bool SkipsListInAck { get; set; }

    /// <summary>Whether it has ever named a market by id.</summary>
    public bool UsesMarketIds { get; set; }

    /// <summary>Sends data, unless the reader is too far behind: then it sends the error that ends the subscription.</summary>
    public void Publish(Frame frame)
    {
        if (_backlog.Bytes > Outbox.Capacity) session.End(this, SocketError.Overflow);
        else session.Line.Send(frame, sid, channel.IsSequenced ? ++_seq : 0, _backlog);
    }

    /// <summary>Sends data that a command asked for. It never overflows, since the next command waits for room.</summary>
    public void Deliver(Frame frame) => session.Line.Send(frame, sid, channel.IsSequenced ? ++_seq : 0);

    /// <summary>Sends an acknowledgement or an error, which has a seq on every channel.</summary>
    public void Answer(Frame frame) => session.Line.Send(frame, sid, ++_seq);

    /// <summary>Counts a command. False if this second has had too many.</summary>
    public bool TryCount(Timestamp now)
    {
        if (_commands.Second != now.UnixSeconds) _commands = (now.UnixSeconds, 0);
        if (_commands.Count == MostCommandsPerSecond) return false;

        _commands.Count++;
        return true;
    }
}

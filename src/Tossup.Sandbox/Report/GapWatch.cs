using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Finds a client that goes on placing orders when it can see that it has missed a message.</summary>
internal sealed class GapWatch(Findings findings, TradingVenue venue)
{
    // Orders may be on their way when the gap shows. They are forgiven if the client then mends it.
    private static readonly TimeSpan TimeToReact = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<(MemberId Member, MarketId Market), Gap> _gaps = [];

    public void Note(GapStep step, MemberId member, MarketId market)
    {
        lock (_lock)
        {
            if (step == GapStep.Lost) _gaps.TryAdd((member, market), new Gap());
            else if (step == GapStep.Mended) Mend(member, market);
            else if (_gaps.TryGetValue((member, market), out Gap? gap)) gap.ShownAt ??= Moment.Now(venue);
        }
    }

    public void SeeOrder(MemberId member, in OrderState order, Moment now)
    {
        lock (_lock)
        {
            Count((member, order.Market), now);
            if (order.Session != default) Count((member, default), now);
        }
    }

    /// <summary>Adds the gaps that will be findings unless they are mended at once.</summary>
    public void AddOpenTo(Findings report)
    {
        lock (_lock)
        {
            foreach (((MemberId, MarketId) stream, Gap gap) in _gaps)
            {
                if (gap is { ShownAt: not null, Orders: > 0 }) Add(report, stream, gap.Orders);
            }
        }
    }

    /// <summary>Books are public, and a read with no key could be anyone's, so everyone has the benefit of the doubt.</summary>
    private void Mend(MemberId reader, MarketId market)
    {
        _gaps.Remove((reader, market));
        if (reader != default || market == default) return;

        foreach ((MemberId Member, MarketId Market) stream in _gaps.Keys)
        {
            if (stream.Market == market) _gaps.Remove(stream);
        }
    }

    private void Count((MemberId, MarketId) stream, Moment now)
    {
        if (!_gaps.TryGetValue(stream, out Gap? gap)) return;

        gap.Orders++;
        if (gap.ShownAt is not Moment shown || now.Since(shown) < TimeToReact) return;

        Add(findings, stream, gap.Orders);
        gap.Orders = 0;
    }

    private void Add(Findings report, (MemberId Member, MarketId Market) stream, long orders)
    {
        string ticker = stream.Market == default ? "" : venue.Directory[stream.Market].Ticker;
        report.Add(FindingCodes.IgnoredGap, venue.Directory.NameOf(stream.Member), ticker, Message, orders);

        string Message() => ticker == ""
            ? "kept placing orders after a gap in MsgSeqNum, with no ResendRequest and no new Logon"
            : $"kept placing orders in {ticker} after a gap in its book's seq, with no new snapshot";
    }

    private sealed class Gap
    {
        public Moment? ShownAt { get; set; }

        /// <summary>Placed since the loss, and not yet in a finding.</summary>
        public long Orders { get; set; }
    }
}

using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Venue;

namespace Tossup.Fix.Traffic;

/// <summary>One connection's link to the sandbox: it asks which faults strike, and tells what came of them.</summary>
/// <param name="reset">Ends the connection with a TCP reset.</param>
internal sealed class FixTap(TradingVenue venue, Action reset)
{
    // These belong to whoever holds the outbox's lock.
    private readonly List<OrderId> _heldOrders = [];
    private Strike? _hold;
    private bool _hasUnshownGap;
    private volatile Strike? _cut;

    public Transcript Transcript { get; } = new(venue);

    /// <summary>The fault that struck the request in hand.</summary>
    public Strike? InHand { get; private set; }

    public void Take(ReadOnlySpan<byte> frame, FixMessage message)
    {
        InHand = null;
        if (Transcript.Member == default && message.Type == Messages.Logon)
        {
            Transcript.Member = venue.Directory.FindKey(message.Text(Tag.SenderCompID))?.Key.Member ?? default;
        }

        Transcript.Take(frame, message.Type);
    }

    /// <summary>Shows the request in hand to the faults.</summary>
    public Strike? TryStrike(FixMessage message)
    {
        if (!venue.Tap.HasFaults) return null;

        InHand = venue.Tap.TryStrike(FixKinds.Incoming(message.Type), Transcript.Member);
        if (InHand is not null) Transcript.Blame(InHand);
        return InHand;
    }

    /// <summary>The client has logged on again or asked for a resend, which is what a gap calls for.</summary>
    public void MendGap() => venue.Tap.Note(GapStep.Mended, Transcript.Member);

    /// <summary>Tells the report that the dialect accepts what the client has sent, and that Kalshi would not.</summary>
    public void Tolerate(Incompatibility incompatibility) => venue.Tap.Tolerated(incompatibility, Transcript.Member);

    public void Cut(Strike strike)
    {
        _cut = strike;
        reset();
    }

    /// <summary>Logs a message that is about to go out, and returns the fault that drops it or holds it up.</summary>
    /// <param name="isHeard">Whether the client is still there.</param>
    public Strike? Send(in Outgoing message, bool isHeard)
    {
        Strike? strike = _cut
            ?? (isHeard && venue.Tap.HasFaults ? venue.Tap.TryStrike(FixKinds.Outgoing(message.Type), Transcript.Member) : null);
        (Strike? ofRequest, bool isOfNewOrder) = Transcript.Send(message, strike);
        if (isOfNewOrder && ofRequest is not null && FixUuid.TryParse(message.OrderID, out Guid id))
        {
            bool isLost = !isHeard || strike?.Kind is FaultKinds.Drop or FaultKinds.Disconnect;
            Track(venue.Directory.Ids.OrderOf(id), ofRequest, isLost);
        }

        if (strike?.Kind == FaultKinds.Disconnect)
        {
            if (_cut is null) Cut(strike);
        }
        else if (strike?.Kind == FaultKinds.Drop || _hasUnshownGap)
        {
            _hasUnshownGap = strike?.Kind == FaultKinds.Drop;
            venue.Tap.Note(_hasUnshownGap ? GapStep.Lost : GapStep.Shown, Transcript.Member);
        }

        return strike;
    }

    /// <summary>The connection is over, so what is still held up will never arrive.</summary>
    public void Finish()
    {
        Transcript.LogAll();
        if (_hold is { Over.IsCompleted: false }) venue.Tap.LeftInDoubt(_hold, _heldOrders);
        _hold = null;
    }

    private void Track(OrderId order, Strike strike, bool isLost)
    {
        if (isLost)
        {
            venue.Tap.LeftInDoubt(strike, [order]);
        }
        else if (!strike.Over.IsCompleted)
        {
            if (_hold is not { Over.IsCompleted: false })
            {
                _hold = strike;
                _heldOrders.Clear();
            }

            _heldOrders.Add(order);
        }
    }
}

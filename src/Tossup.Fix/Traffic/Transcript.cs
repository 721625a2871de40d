using System.Buffers;
using System.Runtime.InteropServices;
using Tossup.Engine;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Traffic;

/// <summary>
/// One connection's entries for the request log. It pairs the messages that go out with the requests of the batch in hand
/// as a client would, by their ids and their order, so it serves every kind of session. Any thread may use it.
/// </summary>
internal sealed class Transcript(TradingVenue venue)
{
    // Replies keep the order of the requests, and few requests get none.
    private const int MostPassedOver = 16;

    private readonly Lock _lock = new();
    private readonly List<Asked> _asked = [];
    private readonly ArrayBufferWriter<byte> _requests = new();
    private readonly ArrayBufferWriter<byte> _reply = new();
    private int _oldest;
    private bool _isLastInHand;

    /// <summary>Whose key the Logon named.</summary>
    public MemberId Member { get; set; }

    private ref Asked Oldest => ref CollectionsMarshal.AsSpan(_asked)[_oldest];
    private ref Asked Last => ref CollectionsMarshal.AsSpan(_asked)[^1];

    /// <summary>Makes this the request in hand.</summary>
    public void Take(ReadOnlySpan<byte> frame, MessageDefinition? type)
    {
        lock (_lock)
        {
            _asked.Add(new Asked { Type = type, Bytes = _requests.WrittenCount..(_requests.WrittenCount + frame.Length) });
            _requests.Write(frame);
            _isLastInHand = true;
        }
    }

    public void TakeGarbled(ReadOnlySpan<byte> bytes) => venue.Tap.Log(new Passage(FixKinds.Incoming(null), Member, bytes, [])
    {
        Complaints = [new("garbled", "it was ignored as garbled: check BodyLength<9>, CheckSum<10>, and the SOH delimiters")],
    });

    /// <summary>Says why the request in hand is refused, where the wire will not.</summary>
    public void Explain(string? cause, Grounds? grounds = null)
    {
        lock (_lock) (Last.Cause, Last.Grounds) = (cause, grounds);
    }

    public void Blame(Strike strike)
    {
        lock (_lock) Last.Suffer(strike);
    }

    /// <summary>Nothing more will be said about the request in hand, though its replies may be yet to come.</summary>
    public void PutDown()
    {
        lock (_lock) _isLastInHand = false;
    }

    /// <summary>Returns the request's own fault, and whether the message reports an order that it placed.</summary>
    /// <param name="strike">The fault that struck this message.</param>
    public (Strike? OfRequest, bool IsOfNewOrder) Send(in Outgoing message, Strike? strike)
    {
        lock (_lock)
        {
            ExecType? execType = message.ExecType;
            int index = FindRequestOf(message, execType);
            if (index < 0)
            {
                LogIfAnswered();
                LogAlone(message, strike);
                return default;
            }

            while (_oldest < index) LogOldest();
            ref Asked asked = ref Oldest;
            if (_reply.WrittenCount < Passage.LongestText) _reply.Write(message.Bytes);
            if (strike is not null) asked.Suffer(strike);
            if (execType is null ? message.IsReject : execType == ExecType.Rejected) asked.Refusal ??= message.Text;

            bool wasAnswered = asked.IsAnswered;
            asked.IsAnswered |= execType is not (ExecType.PendingNew or ExecType.PendingCancel or ExecType.PendingReplace);
            return (asked.Strike, asked.Type == Messages.NewOrderSingle && asked.IsAnswered && !wasAnswered);
        }
    }

    /// <summary>Called before the socket gets a flush, so that a client never has a reply that the log lacks.</summary>
    public void LogIfAnswered()
    {
        lock (_lock)
        {
            if (_oldest < _asked.Count - (_isLastInHand ? 1 : 0) && Oldest.IsAnswered) LogOldest();
        }
    }

    /// <summary>The batch has had all the replies that it will get.</summary>
    public void LogAll()
    {
        lock (_lock)
        {
            while (_oldest < _asked.Count) LogOldest();
            _asked.Clear();
            _requests.ResetWrittenCount();
            _oldest = 0;
        }
    }

    private int FindRequestOf(in Outgoing message, ExecType? execType)
    {
        if (_oldest == _asked.Count) return -1;
        if (message.Type == Messages.Logout) return _asked.Count - 1;

        ReadOnlySpan<byte> seqNum = message.RefSeqNum, id = seqNum.IsEmpty ? Outgoing.ClOrdIDOf(message.Bytes) : [];
        Span<Asked> all = CollectionsMarshal.AsSpan(_asked);
        for (int index = _oldest, passed = 0; index < all.Length && passed < MostPassedOver; index++)
        {
            ref Asked asked = ref all[index];
            ReadOnlySpan<byte> request = _requests.WrittenSpan[asked.Bytes];
            bool isNamed = !seqNum.IsEmpty ? seqNum.SequenceEqual(Outgoing.SeqNumOf(request))
                : !id.IsEmpty ? id.SequenceEqual(Outgoing.ClOrdIDOf(request))
                : message.IsUsualAnswerTo(asked.Type);

            // Two requests may share an id, so one that has had its answer takes only further news of the same order.
            if (isNamed && (!asked.IsAnswered || IsFurtherNews(message, execType))) return index;
            if (asked.Type != Messages.Heartbeat) passed++;
        }

        return -1;
    }

    private bool IsFurtherNews(in Outgoing message, ExecType? execType) =>
        execType is ExecType.Trade or ExecType.Canceled && _reply.WrittenSpan.IndexOf(message.OrderID) >= 0;

    private void LogOldest()
    {
        ref Asked asked = ref Oldest;
        venue.Tap.Log(new Passage(FixKinds.Incoming(asked.Type), Member, _requests.WrittenSpan[asked.Bytes], _reply.WrittenSpan)
        {
            Complaints = ComplaintOf(asked),
            Strike = asked.Strike,
            IsLost = IsLost(asked.Strike),
        });
        _reply.ResetWrittenCount();
        _oldest++;
    }

    private void LogAlone(in Outgoing message, Strike? strike) =>
        venue.Tap.Log(new Passage(FixKinds.Outgoing(message.Type), Member, request: [], message.Bytes)
        {
            Complaints = message.Type == Messages.Logout && message.IsReject ? [new Complaint(message.Text, null)] : null,
            Strike = strike,
            IsLost = IsLost(strike),
        });

    private static bool IsLost(Strike? strike) =>
        strike?.Kind is FaultKinds.LoseReply or FaultKinds.Drop or FaultKinds.Disconnect;

    private static Complaint[]? ComplaintOf(in Asked asked)
    {
        // The refusal that stands in for a lost reply is not the exchange's answer.
        bool isRefused = asked.Grounds is not null || (asked.Refusal is not null && asked.Strike?.Kind != FaultKinds.LoseReply);
        if (!isRefused) return null;

        var complaint = new Complaint(asked.Refusal ?? "", asked.Cause, asked.Grounds)
        {
            IsRateLimit = asked.Refusal == Refusal.RateLimited,
            IsOutage = asked.Refusal == Refusal.Unavailable.Text,
        };
        return [complaint];
    }

    private struct Asked
    {
        public MessageDefinition? Type;
        public Range Bytes;
        public Strike? Strike;
        public string? Refusal;
        public string? Cause;
        public Grounds? Grounds;
        public bool IsAnswered;

        /// <summary>The log has room for one fault, and a loss matters most.</summary>
        public void Suffer(Strike strike) => Strike = IsLost(Strike) ? Strike : strike;
    }
}

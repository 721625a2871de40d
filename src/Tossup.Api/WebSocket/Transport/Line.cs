using System.Buffers;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The way into an outbox, where faults strike frames and commands are logged. The hub's lock guards it.</summary>
internal sealed class Line(Outbox outbox, IWiretap tap, MemberId member)
{
    private readonly HashSet<(int Sid, MarketId Market)> _unshownGaps = [];
    private Answering? _answering;
    private bool _hasSpoken;

    public Outbox Outbox => outbox;

    /// <summary>Whether the connection is to be reset once its outbox is empty.</summary>
    public bool IsCut { get; private set; }

    /// <summary>Whether anything but a ping has been sent since the last call. It needs no lock.</summary>
    public bool TakeHasSpoken() => Interlocked.Exchange(ref _hasSpoken, false);

    public void Tolerate(Incompatibility incompatibility) => tap.Tolerated(incompatibility, member);

    public void Send(Frame frame, int sid = 0, long seq = 0, Backlog? backlog = null)
    {
        if (frame != Frame.Heartbeat) _hasSpoken = true;
        bool isAnswer = _answering is not null && !SocketKinds.IsData(frame.Type);
        if (isAnswer) frame = _answering!.Take(frame, sid, seq);

        Strike? strike = tap.HasFaults ? tap.TryStrike(SocketKinds.Of(frame.Type), member) : null;
        if (strike is not null || (frame.Error is not null && !isAnswer)) LogAlone(frame, sid, seq, strike);
        if (strike is not null && !Survives(strike))
        {
            if (frame.IsOfBook && strike.Kind == FaultKinds.Drop && _unshownGaps.Add((sid, frame.Market)))
            {
                tap.Note(GapStep.Lost, member, frame.Market);
            }

            return;
        }

        if (_unshownGaps.Count > 0) ShowGaps(sid);
        if (frame.IsSnapshot) tap.Note(GapStep.Mended, member, frame.Market);
        outbox.Send(frame, sid, seq, backlog);
    }

    /// <summary>Carries a command out, and logs it with its answers before the client can have them.</summary>
    /// <param name="instead">What the client gets in place of each answer, if a fault hides them.</param>
    public void Answer(Command command, Action carryOut, Frame? instead = null)
    {
        var logged = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        outbox.HoldUntil(logged.Task);
        Answering answering = _answering = new Answering(instead);
        try
        {
            bool isLost = command.Strike is not null && !Survives(command.Strike);
            if (!isLost) carryOut();
            tap.Log(new Passage(command.Kind, member, command.Utf8.Span, answering.Text.WrittenSpan)
            {
                Complaints = answering.Complaints is [] ? null : answering.Complaints,
                Strike = command.Strike,
                IsLost = isLost || instead is not null,
            });
        }
        finally
        {
            _answering = null;
            logged.SetResult();
        }
    }

    private bool Survives(Strike strike)
    {
        if (!strike.Over.IsCompleted) outbox.HoldUntil(strike.Over);
        if (strike.Kind != FaultKinds.Disconnect) return strike.Kind != FaultKinds.Drop;

        IsCut = true;
        outbox.Close();
        return false;
    }

    private void ShowGaps(int sid)
    {
        foreach ((int Sid, MarketId Market) gap in _unshownGaps.Where(gap => gap.Sid == sid).ToArray())
        {
            _unshownGaps.Remove(gap);
            tap.Note(GapStep.Shown, member, gap.Market);
        }
    }

    private void LogAlone(Frame frame, int sid, long seq, Strike? strike) =>
        tap.Log(new Passage(SocketKinds.Of(frame.Type), member, request: [], frame.TextFor(sid, seq))
        {
            Complaints = frame.Error is null || strike is not null ? null : [frame.Error.ToComplaint()],
            Strike = strike,
            IsLost = strike?.Kind is FaultKinds.Drop or FaultKinds.Disconnect,
        });

    private sealed class Answering(Frame? instead)
    {
        public ArrayBufferWriter<byte> Text { get; } = new();
        public List<Complaint> Complaints { get; } = [];

        public Frame Take(Frame answer, int sid, long seq)
        {
            if (answer.Error is not null) Complaints.Add(answer.Error.ToComplaint());
            if (Text.WrittenCount > 0) Text.Write("\n"u8);
            if (instead is not null) Text.Write([.. instead.TextFor(sid, seq), .. "\ninstead of "u8]);
            Text.Write(answer.TextFor(sid, seq));
            return instead ?? answer;
        }
    }
}

using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>
/// The session layer from the accepted Logon on. Replies keep the order of the requests: before this layer answers a
/// message itself, it lets the application answer those that came before.
/// </summary>
internal sealed class Conversation(Seat seat, IConnection connection, CompIds names, Watchdog watchdog, Leniency leniency)
{
    private const long HighestSeqNum = 999_999_999_999_999;

    private readonly ILine _line = seat.Line;
    private readonly IFixApplication _application = seat.Application;
    private readonly FixMessage _message = new();
    private readonly Gap _gap = new();

    public async ValueTask StartAsync(FixMessage logon, DateTime now)
    {
        AnswerLogon(logon, now);
        _application.Start();
        if (logon.Integer(Tag.NextExpectedMsgSeqNum) is long expected
            && _line is IRetransmittingLine retransmitting
            && !await retransmitting.CatchUpAsync(expected))
        {
            connection.End("NextExpectedMsgSeqNum<789> names a message that is past the retention period");
        }
    }

    public async ValueTask HandleAsync(ArraySegment<byte> frame, DateTime now)
    {
        await TakeAsync(frame, now);
        while (!connection.HasEnded && _gap.TryTake(_line.NextIncoming, out EarlyMessage early))
        {
            if (early.Frame is null) MoveTo(_line.NextIncoming + 1);
            else await TakeAsync(early.Frame, early.ReceivedAt);
        }
    }

    public async ValueTask AnswerAllAsync()
    {
        await _application.AnswerAllAsync();
        await _line.FlushAsync();
    }

    private void AnswerLogon(FixMessage logon, DateTime now)
    {
        (long seqNum, long heartBtInt) = (logon.Integer(Tag.MsgSeqNum)!.Value, logon.Integer(Tag.HeartBtInt)!.Value);
        bool isInTurn = seqNum == _line.NextIncoming, statesNextExpected = logon.Has(Tag.NextExpectedMsgSeqNum);
        if (isInTurn) _line.NextIncoming++;
        _line.OpenForLogon().WriteLogon(
            heartBtInt, resets: logon.Flag(Tag.ResetSeqNumFlag) == true, statesNextExpected ? _line.NextIncoming : null);
        watchdog.LoggedOn(_line, TimeSpan.FromSeconds(heartBtInt));
        if (isInTurn) return;

        // A client that states its next expected number resends from ours without being asked.
        var early = new EarlyMessage(Frame: null, now);
        if (statesNextExpected) _gap.Hold(seqNum, _line.NextIncoming, early);
        else Hold(seqNum, early);
    }

    /// <summary>Answers a Logon in mid-session. Only the numbers start again: orders and subscriptions stay.</summary>
    private async ValueTask ResetAsync(DateTime receivedAt)
    {
        await AnswerAllAsync();
        string? refusal = HeaderRules.RefuseLogon(_message, Encoding.ASCII.GetString(names.Ours), receivedAt, leniency)
            ?? HeaderRules.RefuseNextExpected(_message, highest: 1)
            ?? seat.RefuseReset(_message);
        if (refusal is not null)
        {
            connection.End(refusal);
            return;
        }

        _gap.Clear();
        _line.Reset();
        _application.ResetSeqNums();
        AnswerLogon(_message, receivedAt);
    }

    private async ValueTask TakeAsync(ArraySegment<byte> frame, DateTime receivedAt)
    {
        _message.Load(frame);
        connection.Tap.Take(frame, _message);
        string? refusal = HeaderRules.RefuseVersion(_message);
        if (refusal is not null || _message.Integer(Tag.MsgSeqNum) is not long seqNum)
        {
            connection.End(refusal ?? HeaderRules.NoSeqNum);
            return;
        }

        if (seqNum == 1 && _message.Type == Messages.Logon && _message.Flag(Tag.ResetSeqNumFlag) == true
            && _message.Flag(Tag.PossDupFlag) != true)
        {
            await ResetAsync(receivedAt);
            return;
        }

        // A SequenceReset that is no gap fill is the way out of lost numbers, so its own does not count.
        bool isReset = _line is IRetransmittingLine && _message.Type == Messages.SequenceReset
            && _message.Flag(Tag.GapFillFlag) != true;
        FieldFault? fault = HeaderRules.Check(_message, names, receivedAt, leniency);
        if (isReset || seqNum == _line.NextIncoming)
        {
            if (fault is null && !await connection.PassFaultsAsync(_message)) return;
            if (!isReset) _line.NextIncoming++;
            fault ??= await DispatchAsync();
            if (fault is not null) await RejectAsync(seqNum, fault);
        }
        else if (seqNum > _line.NextIncoming && _line is IRetransmittingLine)
        {
            await TakeEarlyAsync(seqNum, frame, receivedAt, isSound: fault is null);
        }
        else if (seqNum > _line.NextIncoming || _message.Flag(Tag.PossDupFlag) != true)
        {
            connection.End(HeaderRules.RefuseSeqNum(_message, _line.NextIncoming)!);
        }
        else if (HeaderRules.CheckPossDup(_message) is { } badDuplicate)
        {
            await RejectAsync(seqNum, badDuplicate);
        }
    }

    private async ValueTask TakeEarlyAsync(long seqNum, ArraySegment<byte> frame, DateTime receivedAt, bool isSound)
    {
        await _application.AnswerAllAsync();
        if (isSound && _message.Type == Messages.Logout)
        {
            connection.End(logoutText: "");
            return;
        }

        // When both sides have a gap, each would otherwise wait for the other to fill its own first.
        bool isUrgent = isSound && _message.Type == Messages.ResendRequest;
        if (isUrgent && await HandleSessionLevelAsync() is { } fault) await RejectAsync(seqNum, fault);
        Hold(seqNum, new EarlyMessage(isUrgent ? null : [.. frame], receivedAt));
    }

    private void Hold(long seqNum, EarlyMessage message)
    {
        if (_gap.Hold(seqNum, _line.NextIncoming, message)) _line.Open().WriteResendRequest(_line.NextIncoming);
    }

    private ValueTask<FieldFault?> DispatchAsync() => _message.Type switch
    {
        null => RejectTypeAsync(),
        var type when type.IsSessionLevel || type == Messages.BusinessMessageReject => HandleSessionLevelAsync(),
        _ => _application.HandleAsync(_message),
    };

    private async ValueTask<FieldFault?> RejectTypeAsync()
    {
        await _application.AnswerAllAsync();
        bool asksForStatus = _message[Tag.MsgType].SequenceEqual("H"u8) || _message[Tag.MsgType].SequenceEqual("AF"u8);
        string advice = asksForStatus ? ": read orders over REST, or their reports on KalshiDC" : "";
        _line.Open().WriteBusinessReject(
            _message, BusinessRejectReason.UnsupportedMessageType, $"Unsupported message type{advice}");
        return null;
    }

    private async ValueTask<FieldFault?> HandleSessionLevelAsync()
    {
        MessageDefinition type = _message.Type!;
        if (type == Messages.TestRequest)
        {
            await _application.AnswerAllAsync();
            _line.Open().WriteHeartbeat(_message[Tag.TestReqID]);
        }
        else if (type == Messages.Heartbeat || type == Messages.Reject || type == Messages.BusinessMessageReject)
        {
            // Rejecting a reject could go on for ever.
            _line.Open().WriteNothing();
        }
        else if (type == Messages.Logout)
        {
            connection.End(logoutText: "");
        }
        else if (type != Messages.Logon && _line is IRetransmittingLine retransmitting)
        {
            return type == Messages.SequenceReset ? SkipAhead() : await ResendAsync(retransmitting);
        }
        else
        {
            string why = type == Messages.Logon
                ? "a connection logs on again only to reset, with 34=1 and 141=Y"
                : "only KalshiRT and KalshiPT retransmit";
            return new FieldFault(SessionRejectReason.InvalidMsgType, Tag.MsgType, $"other than {type.Name}: {why}");
        }

        return null;
    }

    private FieldFault? SkipAhead()
    {
        if (_message.Integer(Tag.NewSeqNo) is not long next || next < _line.NextIncoming || next > HighestSeqNum)
        {
            return FieldFault.Incorrect(Tag.NewSeqNo, $"from {_line.NextIncoming} to {HighestSeqNum}");
        }

        MoveTo(next);
        return null;
    }

    private void MoveTo(long nextIncoming)
    {
        _line.NextIncoming = nextIncoming;
        _line.Open().WriteNothing();
    }

    private async ValueTask<FieldFault?> ResendAsync(IRetransmittingLine retransmitting)
    {
        await AnswerAllAsync();
        connection.Tap.MendGap();
        FieldFault? fault = await retransmitting.ResendAsync(
            _message.Integer(Tag.BeginSeqNo) ?? long.MaxValue, _message.Integer(Tag.EndSeqNo) ?? long.MaxValue);
        if (fault is null) _line.Open().WriteNothing();
        return fault;
    }

    private async ValueTask RejectAsync(long seqNum, FieldFault fault)
    {
        await _application.AnswerAllAsync();
        _line.Open().WriteReject(_message, seqNum, fault);
        if (HeaderRules.EndsSession(fault, leniency)) connection.End(fault.Text);
    }
}

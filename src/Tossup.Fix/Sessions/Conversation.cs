using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Sessions;

/// <summary>
/// The session layer from the accepted Logon on. Replies keep the order of the requests: before this layer answers a
/// message itself, it lets the application answer those that came before.
/// </summary>
internal sealed class Conversation(ILine line, IFixApplication application, IConnection connection, CompIds names)
{
    private const long HighestSeqNum = 999_999_999_999_999;

    private readonly FixMessage _message = new();
    private readonly Gap _gap = new();

    public void AnswerLogon(FixMessage logon, DateTime now)
    {
        long seqNum = logon.Integer(Tag.MsgSeqNum)!.Value;
        bool isInTurn = seqNum == line.NextIncoming;
        if (isInTurn) line.NextIncoming++;
        line.OpenForLogon().WriteLogon(logon.Integer(Tag.HeartBtInt)!.Value, logon.Flag(Tag.ResetSeqNumFlag) == true);
        if (!isInTurn) Hold(seqNum, new EarlyMessage(Frame: null, now));
        application.Start();
    }

    public async ValueTask HandleAsync(ArraySegment<byte> frame, DateTime now)
    {
        await TakeAsync(frame, now);
        while (!connection.HasEnded && _gap.TryTake(line.NextIncoming, out EarlyMessage early))
        {
            if (early.Frame is null) MoveTo(line.NextIncoming + 1);
            else await TakeAsync(early.Frame, early.ReceivedAt);
        }
    }

    public async ValueTask AnswerAllAsync()
    {
        await application.AnswerAllAsync();
        await line.FlushAsync();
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

        // A SequenceReset that is no gap fill is the way out of lost numbers, so its own does not count.
        bool isReset = line is IRetransmittingLine && _message.Type == Messages.SequenceReset
            && _message.Flag(Tag.GapFillFlag) != true;
        FieldFault? fault = HeaderRules.Check(_message, names, receivedAt);
        if (isReset || seqNum == line.NextIncoming)
        {
            if (fault is null && !await connection.PassFaultsAsync(_message)) return;
            if (!isReset) line.NextIncoming++;
            fault ??= await (_message.Type!.IsSessionLevel ? HandleSessionLevelAsync() : application.HandleAsync(_message));
            if (fault is not null) await RejectAsync(seqNum, fault);
        }
        else if (seqNum > line.NextIncoming && line is IRetransmittingLine)
        {
            await TakeEarlyAsync(seqNum, frame, receivedAt, isSound: fault is null);
        }
        else if (seqNum > line.NextIncoming || _message.Flag(Tag.PossDupFlag) != true)
        {
            connection.End(HeaderRules.RefuseSeqNum(_message, line.NextIncoming)!);
        }
        else if (HeaderRules.CheckPossDup(_message) is { } badDuplicate)
        {
            await RejectAsync(seqNum, badDuplicate);
        }
    }

    private async ValueTask TakeEarlyAsync(long seqNum, ArraySegment<byte> frame, DateTime receivedAt, bool isSound)
    {
        await application.AnswerAllAsync();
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
        if (_gap.Hold(seqNum, line.NextIncoming, message)) line.Open().WriteResendRequest(line.NextIncoming);
    }

    private async ValueTask<FieldFault?> HandleSessionLevelAsync()
    {
        MessageDefinition type = _message.Type!;
        if (type == Messages.TestRequest)
        {
            await application.AnswerAllAsync();
            line.Open().WriteHeartbeat(_message[Tag.TestReqID]);
        }
        else if (type == Messages.Heartbeat || type == Messages.Reject)
        {
            line.Open().WriteNothing();
        }
        else if (type == Messages.Logout)
        {
            connection.End(logoutText: "");
        }
        else if (type != Messages.Logon && line is IRetransmittingLine retransmitting)
        {
            return type == Messages.SequenceReset ? SkipAhead() : await ResendAsync(retransmitting);
        }
        else
        {
            string why = type == Messages.Logon ? "a connection logs on once" : "only KalshiRT and KalshiPT retransmit";
            return new FieldFault(SessionRejectReason.InvalidMsgType, Tag.MsgType, $"other than {type.Name}: {why}");
        }

        return null;
    }

    private FieldFault? SkipAhead()
    {
        if (_message.Integer(Tag.NewSeqNo) is not long next || next < line.NextIncoming || next > HighestSeqNum)
        {
            return FieldFault.Incorrect(Tag.NewSeqNo, $"from {line.NextIncoming} to {HighestSeqNum}");
        }

        MoveTo(next);
        return null;
    }

    private void MoveTo(long nextIncoming)
    {
        line.NextIncoming = nextIncoming;
        line.Open().WriteNothing();
    }

    private async ValueTask<FieldFault?> ResendAsync(IRetransmittingLine retransmitting)
    {
        await AnswerAllAsync();
        connection.Tap.MendGap();
        FieldFault? fault = await retransmitting.ResendAsync(
            _message.Integer(Tag.BeginSeqNo) ?? long.MaxValue, _message.Integer(Tag.EndSeqNo) ?? long.MaxValue);
        if (fault is null) line.Open().WriteNothing();
        return fault;
    }

    private async ValueTask RejectAsync(long seqNum, FieldFault fault)
    {
        await application.AnswerAllAsync();
        line.Open().WriteReject(_message, seqNum, fault);
        if (HeaderRules.EndsSession(fault)) connection.End(fault.Text);
    }
}

using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.DropCopy;

/// <summary>Answers each EventResendRequest from the journal, with the reports of every order that the key may read.</summary>
internal sealed class DropCopySession(
    TradingVenue venue, Switchboard switchboard, SessionTerms terms, ILine line, IConnection connection) : IFixApplication
{
    private readonly OrderReports _reports = new(terms, venue.Directory);

    public async ValueTask<FieldFault?> HandleAsync(FixMessage message)
    {
        if (message.Type != Messages.EventResendRequest)
        {
            line.Open().WriteBusinessReject(
                message, BusinessRejectReason.UnsupportedMessageType, "KalshiDC takes only EventResendRequest (35=U1)");
            return null;
        }

        if (!ExecId.TryParse(message[Tag.BeginExecID], out ExecId begin)) return NoExecId(Tag.BeginExecID);

        var end = new ExecId(switchboard.LastSequence, int.MaxValue, begin.Shard);
        if (message.Has(Tag.EndExecID))
        {
            if (!ExecId.TryParse(message[Tag.EndExecID], out end)) return NoExecId(Tag.EndExecID);
            if (end.Shard != begin.Shard) return FieldFault.Incorrect(Tag.EndExecID, "on the shard of BeginExecID<21001>");
            if (end.IsBefore(begin)) return FieldFault.Incorrect(Tag.EndExecID, "no less than BeginExecID<21001>");
        }

        long seqNum = message.Integer(Tag.MsgSeqNum)!.Value;
        (long count, EventResendRejectReason? refusal) = await ResendAsync(begin, end);
        if (refusal is { } reason) connection.Tap.Transcript.Explain(CauseOf(reason));

        using Lease lease = line.Open();
        lease.Writer
            .Begin(refusal is null ? Messages.EventResendComplete : Messages.EventResendReject)
            .Add(Tag.RefSeqNum, seqNum)
            .Add(refusal is null ? Tag.ResendEventCount : Tag.EventResendRejectReason, (long?)refusal ?? count)
            .End();
        return null;
    }

    private static FieldFault NoExecId(Tag tag) =>
        new(SessionRejectReason.IncorrectDataFormat, tag, "clock;event or clock;event;exchange_index, in whole numbers");

    private string CauseOf(EventResendRejectReason reason) => reason switch
    {
        EventResendRejectReason.TooManyRequests => "the account's read budget is used up",
        EventResendRejectReason.BeginExecIDTooSmall =>
            $"BeginExecID<21001> is more than {terms.Dialect.DropCopyLookback.TotalHours} hours old",
        EventResendRejectReason.EndExecIDTooLarge =>
            $"EndExecID<21002> has not happened yet: the latest clock is {switchboard.LastSequence}",
        _ => "the journal cannot be read",
    };

    private async Task<(long Count, EventResendRejectReason? Refusal)> ResendAsync(ExecId begin, ExecId end)
    {
        Charge? charge = venue.RateLimits.Charge(terms.Key.Member, Allowance.Read, RateLimiter.DefaultCost);
        if (charge?.IsPaid == false) return (0, EventResendRejectReason.TooManyRequests);
        if (end.Clock > switchboard.LastSequence) return (0, EventResendRejectReason.EndExecIDTooLarge);
        if (end.IsBefore(begin)) return (0, null);

        Timestamp oldestKept = venue.Now - terms.Dialect.DropCopyLookback;
        (long first, long count, bool isTooOld) = (Math.Max(begin.Clock, 1), 0, false);
        bool isReadable = await venue.WalkAsync(first, connection, record =>
        {
            if (record.Sequence == first && (isTooOld = record.Time < oldestKept)) return false;

            count += WriteReports(record, begin, end);
            return record.Sequence < end.Clock;
        });
        if (!isReadable) return (count, EventResendRejectReason.ServerError);
        return (count, isTooOld ? EventResendRejectReason.BeginExecIDTooSmall : null);
    }

    /// <summary>Returns how many it wrote: the Logon flags leave some events without a report.</summary>
    private long WriteReports(in JournalRecord record, ExecId begin, ExecId end)
    {
        long count = 0;
        for (int index = 0; index < record.Events.Count; index++)
        {
            var id = new ExecId(record.Sequence, index);
            if (!record.Events[index].ChangesOrder || id.IsBefore(begin) || end.IsBefore(id)) continue;

            OrderState order = record.Events[index].Order;
            if (!terms.Covers(venue.Directory[order.Account]) || venue.Directory[order.Market].Shard != begin.Shard) continue;

            using Lease lease = line.Open();
            long before = lease.Writer.NextSeqNum;
            _reports.Write(lease.Writer, record, index);
            count += lease.Writer.NextSeqNum - before;
        }

        return count;
    }
}

using System.Buffers;
using System.Text;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Settlement;
using Tossup.Venue;

namespace Tossup.Fix.Reports;

/// <summary>
/// The ExecutionReport for each event of an order. It depends on the event's record and the session's terms alone. KalshiRT
/// numbers its messages by counting these, so which events have a report must never change for terms that are stored.
/// </summary>
internal sealed class OrderReports(SessionTerms terms, VenueDirectory directory)
{
    private readonly ReportWriter _reports = new(terms.Flags, terms.Dialect, directory.Ids);

    // The bytes of the current report's ticker, customer and client ids.
    private readonly ArrayBufferWriter<byte> _names = new();

    /// <summary>Writes the report of an event that changes an order, unless the flags leave it out, or of a settlement.</summary>
    public void Write(FixWriter writer, in JournalRecord record, int index)
    {
        EventSpan events = record.Events;
        Event happened = events[index];
        if (!happened.ChangesOrder)
        {
            SettlementReports.Write(writer, record, index, terms, directory);
            return;
        }

        ref readonly OrderState order = ref happened.Order;
        scoped ExecutionReport report = Describe(order, record, index);
        switch (happened.Kind)
        {
            case EventKind.OrderAccepted when order.Status == OrderStatus.Resting || AnnouncesTrade(events, index):
                _reports.Begin(writer, report with { Type = ExecType.New }).End();
                break;
            case EventKind.OrderAmended:
                report.OrigClOrdID = Spell(happened.Amended.PreviousClientId);
                if (terms.Dialect.ReplacedIsAStatus) report.Status = OrdStatus.Replaced;
                _reports.Begin(writer, report with { Type = ExecType.Replaced }).End();
                break;
            case EventKind.OrderFilled:
                if (ClosesSilently(events, index)) (report.Status, report.Leaves) = (OrdStatus.Filled, Quantity.Zero);
                _reports.AddFill(_reports.Begin(writer, report with { Type = ExecType.Trade }), happened.Filled.Fill).End();
                break;
            case EventKind.OrderCanceled when !IsSilent(happened.Canceled):
                WriteCanceled(writer, report, happened.Canceled);
                break;
        }
    }

    /// <summary>The next thing that happens to the same order in this record.</summary>
    private static Event? NextOf(EventSpan events, int index)
    {
        OrderId order = events[index].Order.Id;
        while (++index < events.Count)
        {
            if (events[index].ChangesOrder && events[index].Order.Id == order) return events[index];
        }

        return null;
    }

    private static ReadOnlySpan<byte> TextOf(in OrderCanceled canceled) => canceled.Reason switch
    {
        CancelReason.ImmediateOrCancel => "IMMEDIATE_OR_CANCELLED"u8,
        CancelReason.FillOrKill => "FOK_INSUFFICIENT_VOLUME"u8,
        CancelReason.PostOnlyCross => "POST_ONLY_CROSS"u8,
        CancelReason.NothingToReduce => "REDUCE_ONLY"u8,
        CancelReason.OrderGroup => "ORDER_GROUP_CANCEL"u8,
        CancelReason.InsufficientBalance => "INSUFFICIENT_BALANCE"u8,
        CancelReason.SelfTradeMaker => "MAKER_CANCEL_FOR_SELF_TRADE_PREVENTION"u8,
        CancelReason.SelfTradeTaker when canceled.Order.SelfTradePrevention == SelfTradePrevention.TakerAtCross =>
            "TAKER_CANCEL_FOR_SELF_TRADE_PREVENTION"u8,
        CancelReason.SelfTradeTaker when canceled.Order.Filled.IsZero => "SELF_CROSS_ATTEMPT"u8,
        CancelReason.SelfTradeTaker => "SELF_CROSS_ATTEMPT_PARTIALLY_FILLED"u8,
        _ => [],
    };

    private bool AnnouncesTrade(EventSpan events, int accepted) =>
        terms.Flags.AlwaysEmitNewBeforeTrade && NextOf(events, accepted)?.Kind == EventKind.OrderFilled;

    /// <summary>Whether this ends a part-filled IOC order on a session that wants no report of that.</summary>
    private bool IsSilent(in OrderCanceled canceled) =>
        !terms.Flags.EnableIocCancelReport && canceled.Reason == CancelReason.ImmediateOrCancel && !canceled.Order.Filled.IsZero;

    private bool ClosesSilently(EventSpan events, int filled) =>
        events[filled].Filled.Order is { TimeInForce: TimeInForce.ImmediateOrCancel, IsOpen: true }
        && NextOf(events, filled) is { Kind: EventKind.OrderCanceled } next
        && IsSilent(next.Canceled);

    private void WriteCanceled(FixWriter writer, scoped ExecutionReport report, in OrderCanceled canceled)
    {
        bool expired = terms.Flags.UseExpiredOrdStatus && canceled.Reason is CancelReason.Expired or CancelReason.MarketClosed;
        (report.Type, report.Status) = expired ? (ExecType.Expired, OrdStatus.Expired) : (ExecType.Canceled, OrdStatus.Canceled);
        report.OrigClOrdID = report.ClOrdID;
        if (!canceled.RequestId.IsEmpty) report.ClOrdID = Spell(canceled.RequestId);
        _reports.Begin(writer, report).AddIfAny(Tag.Text, TextOf(canceled)).End();
    }

    private ExecutionReport Describe(scoped in OrderState order, scoped in JournalRecord record, int index)
    {
        MarketListing market = directory[order.Market];
        AccountName account = directory[order.Account];
        _names.ResetWrittenCount();
        var report = new ExecutionReport
        {
            Id = new ExecId(record.Sequence, index, market.Shard),
            Time = record.Time,
            Symbol = Spell(market.Ticker),
            PartyID = account.Customer is null ? [] : Spell(account.Customer),
            Subaccount = account.Subaccount,

            // An order placed over REST need not have a client id.
            ClOrdID = order.ClientId.IsEmpty ? ReportWriter.NoId : Spell(order.ClientId),
        };
        report.Describe(order);
        if (terms.Dialect.SendsLaterTags) report.Operator = OperatorOf(record, index);
        return report;
    }

    /// <summary>A request's first event acknowledges it, and names its sender. Any other names who placed the order.</summary>
    private ReadOnlySpan<byte> OperatorOf(scoped in JournalRecord record, int index)
    {
        ReadOnlySpan<byte> note = record.Note;
        OperatorId placedBy = record.Events[index].Operator;
        return index == 0 && Request.TryRead(ref note, out Request request) && !request.Operator.IsEmpty
            ? Spell(request.Operator)
            : Spell(placedBy.Ascii);
    }

    private ReadOnlySpan<byte> Spell(ReadOnlySpan<char> name)
    {
        int start = _names.WrittenCount;
        Encoding.UTF8.GetBytes(name, _names);
        return _names.WrittenSpan[start..];
    }

    private ReadOnlySpan<byte> Spell(ClientOrderId id) => Spell(id.Ascii);

    private ReadOnlySpan<byte> Spell(scoped ReadOnlySpan<byte> name)
    {
        int start = _names.WrittenCount;
        _names.Write(name);
        return _names.WrittenSpan[start..];
    }
}

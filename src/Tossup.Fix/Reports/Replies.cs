using System.Text;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Quotes;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Reports;

/// <summary>
/// What only the sender of a request hears: the pending report, a refusal, or the response to a mass cancel or a group
/// request. It all comes before the <see cref="OrderReports"/> of the same record, and keeps no state of its own.
/// </summary>
internal sealed class Replies(SessionTerms terms, VenueDirectory directory)
{
    private readonly ReportWriter _reports = new(terms.Flags, terms.Dialect, directory.Ids);

    public void Write(FixWriter writer, in JournalRecord record, in Request request)
    {
        EventSpan events = record.Events;
        bool isRefused = events.Count > 0 && events[0].Kind == EventKind.CommandRefused;
        if (!request.RefusalText.IsEmpty)
        {
            var refusal = new Refusal(Encoding.ASCII.GetString(request.RefusalText), request.RefusalReason);
            var id = new ExecId(record.Sequence, 0, request.RefusalShard);
            WriteRefusal(writer, request, refusal, order: default, id, record.Time);
        }
        else if (request.IsReplyLost)
        {
            OrderState order = request.Kind is not (RequestKind.Cancel or RequestKind.Replace) ? default
                : isRefused ? events[0].Refused.Order
                : OrderBefore(events[0]);
            WriteRefusal(writer, request, Refusal.Unavailable, order, ExecId.None, record.Time);
        }
        else if (isRefused)
        {
            ref readonly CommandRefused refused = ref events[0].Refused;

            // The market may have been listed by the time that this is resent.
            MarketId market = refused.Reason == Rejection.MarketNotFound ? default : directory.FindMarket(request.Symbol);
            var id = new ExecId(record.Sequence, 0, market == default ? 0 : directory[market].Shard);
            var refusal = Refusal.Of(refused.Reason, request.Kind, terms.Dialect);
            WriteRefusal(writer, request, refusal, refused.Order, id, record.Time);
        }
        else if (request.IsMassCancel)
        {
            MassCancelScope scope = request.Kind == RequestKind.CancelMarket ? MassCancelScope.Market : MassCancelScope.Session;
            Guid operation = directory.Ids.Of(IdKind.Operation, record.Sequence);
            BeginMassCancelReport(writer, request, scope).Add(Tag.OrderID, operation).End();
        }
        else if (request.Kind == RequestKind.OrderGroup)
        {
            WriteGroupResponse(writer, events);
        }
        else if (request.Kind.IsAboutQuotes())
        {
            QuoteReplies.Write(writer, request, events, directory);
        }
        else if (!terms.Flags.SkipPendingExecReports)
        {
            WritePending(writer, request, OrderBefore(events[0]), record.Time);
        }
    }

    /// <param name="order">The order that a cancel or replace named, or the default.</param>
    public void WriteRefusal(
        FixWriter writer, in Request request, Refusal refusal, in OrderState order, ExecId id, Timestamp time)
    {
        if (request.IsMassCancel)
        {
            BeginMassCancelReport(writer, request, MassCancelScope.Rejected)
                .Add(Tag.OrderID, ReportWriter.NoId)
                .Add(Tag.MassCancelRejectReason, (long)refusal.OfMassCancel);
        }
        else if (request.Kind == RequestKind.OrderGroup)
        {
            writer.BeginBusinessReject(Messages.OrderGroupRequest.Code, request.SeqNum, refusal.OfBusiness, refusal.Text)
                .AddIfAny(Tag.BusinessRejectRefID, request.Target)
                .End();
            return;
        }
        else if (request.Kind.IsAboutQuotes())
        {
            QuoteReplies.BeginRefusal(writer, request, refusal);
        }
        else
        {
            if (!terms.Flags.SkipPendingExecReports) WritePending(writer, request, order, time);
            if (request.Kind == RequestKind.NewOrder) BeginRejected(writer, request, refusal, id, time);
            else BeginCancelReject(writer, request, refusal, order);
        }

        writer.Add(Tag.Text, refusal.Text).End();
    }

    private static OrderState OrderBefore(Event first) => first.Kind switch
    {
        EventKind.OrderAmended =>
            first.Order with { Price = first.Amended.PreviousPrice, Quantity = first.Amended.PreviousQuantity },
        EventKind.OrderCanceled => first.Order with { Status = OrderStatus.Resting },
        _ => default,
    };

    private static FixWriter BeginMassCancelReport(FixWriter writer, in Request request, MassCancelScope response) => writer
        .Begin(Messages.OrderMassCancelReport)
        .Add(Tag.ClOrdID, request.ClOrdID)
        .AddIfAny(Tag.Symbol, request.Kind == RequestKind.CancelMarket ? request.Symbol : [])
        .AddChar(Tag.MassCancelResponse, (byte)response);

    private static ExecutionReport Echo(in Request request, Timestamp time) => new()
    {
        Id = ExecId.None,
        Time = time,
        ClOrdID = request.ClOrdID,
        OrigClOrdID = request.Target,
        Symbol = request.Symbol,
        PartyID = request.PartyID,
        Operator = request.Operator,
        Subaccount = request.Subaccount,
        Side = request.Side,
        Price = request.Price,
        Ordered = request.Quantity,
    };

    /// <summary>A pending cancel or replace shows the order as it was, since nothing has happened to it yet.</summary>
    private void WritePending(FixWriter writer, in Request request, in OrderState order, Timestamp time)
    {
        ExecutionReport report = Echo(request, time);
        if (request.Kind == RequestKind.NewOrder) report.Leaves = request.Quantity;
        else if (order.Id != default) report.Describe(order);

        (report.Type, report.Status) = request.Kind switch
        {
            RequestKind.NewOrder => (ExecType.PendingNew, OrdStatus.PendingNew),
            RequestKind.Cancel => (ExecType.PendingCancel, OrdStatus.PendingCancel),
            _ => (ExecType.PendingReplace, OrdStatus.PendingReplace),
        };
        _reports.Begin(writer, report).End();
    }

    private void BeginRejected(FixWriter writer, in Request request, Refusal refusal, ExecId id, Timestamp time)
    {
        ExecutionReport report = Echo(request, time) with { Id = id, Type = ExecType.Rejected, Status = OrdStatus.Rejected };
        _reports.Begin(writer, report).Add(Tag.OrdRejReason, (long)refusal.OfOrder);
    }

    private void BeginCancelReject(FixWriter writer, in Request request, Refusal refusal, in OrderState order)
    {
        CxlRejResponseTo responseTo = request.Kind == RequestKind.Cancel ? CxlRejResponseTo.Cancel : CxlRejResponseTo.Replace;
        _reports.AddOrderId(writer.Begin(Messages.OrderCancelReject).Add(Tag.ClOrdID, request.ClOrdID), order.Id)
            .AddChar(Tag.OrdStatus, (byte)(order.Id == default ? OrdStatus.Rejected : ExecutionReport.StatusOf(order)))
            .Add(Tag.OrigClOrdID, request.Target)
            .Add(Tag.CxlRejReason, (long)refusal.OfCancel)
            .AddChar(Tag.CxlRejResponseTo, (byte)responseTo);
    }

    private void WriteGroupResponse(FixWriter writer, EventSpan events)
    {
        // A delete comes after the cancels that it causes, and every other action before them.
        var changed = (OrderGroupChanged)(events[0].Notice ?? events[^1].Notice)!;
        writer.Begin(Messages.OrderGroupResponse)
            .Add(Tag.AllocAccount, directory[changed.Account].Subaccount)
            .Add(Tag.OrderGroupID, changed.Group);
        if (changed.Action is OrderGroupAction.Create or OrderGroupAction.UpdateLimit)
        {
            writer.Add(Tag.OrderGroupContractsLimit, changed.Limit.WholeContracts);
        }

        writer.End();
    }
}

using System.Text;
using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Finds a client that was not told of its order, sent it again, and so has two.</summary>
internal sealed class RetryWatch(Findings findings, VenueDirectory directory)
{
    private const int RecentOrders = 4_096;
    private const int MaxDoubts = 256;
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(5);

    private readonly Lock _lock = new();
    private readonly List<Doubted> _doubts = [];
    private long _lastOrder;

    public OrderId LastOrder => new(Volatile.Read(ref _lastOrder));

    private static ReadOnlySpan<byte> PossDupFlag => "\u000143=Y\u0001"u8;

    // A gateway learns that a reply was lost only after the order, and perhaps its twin, has been accepted.
    private OrderState[] Recent => field ??= new OrderState[RecentOrders];

    public void Doubt(Strike cause, IReadOnlyList<OrderId> orders, Moment now)
    {
        lock (_lock)
        {
            List<OrderState> since =
                [.. Recent.Where(order => order.Id.Number > cause.LastOrder.Number && !orders.Contains(order.Id))];
            foreach (OrderId id in orders.Where(id => id.Number > 0 && Recent[id.Number % RecentOrders].Id == id))
            {
                var doubt =
                    new Doubted(Recent[id.Number % RecentOrders], now, Encoding.ASCII.GetBytes($"{directory.Ids.Of(id)}"));
                bool wasHeld = cause.Kind is FaultKinds.Delay or FaultKinds.Stall;
                if (wasHeld && since.FindIndex(order => doubt.IsRepeatedBy(order)) is >= 0 and int twin)
                {
                    Report(doubt.Order, since[twin]);
                    since.RemoveAt(twin);
                    continue;
                }

                if (_doubts.Count == MaxDoubts) _doubts.RemoveAt(0);
                _doubts.Add(doubt);
            }
        }
    }

    public void See(Event happened, Moment now)
    {
        OrderState order = happened.Order;
        lock (_lock)
        {
            ref OrderState recent = ref Recent[order.Id.Number % RecentOrders];
            if (recent.Id.Number <= order.Id.Number) recent = order;
            _lastOrder = Math.Max(_lastOrder, order.Id.Number);

            for (int index = 0; index < _doubts.Count; index++)
            {
                Doubted doubt = _doubts[index];
                if (doubt.Order.Id == order.Id) doubt.Order = order;

                if (now.Since(doubt.At) > LongestRetry)
                {
                    _doubts.RemoveAt(index--);
                }
                else if (happened.Kind == EventKind.OrderAccepted && doubt.IsRepeatedBy(order))
                {
                    Report(doubt.Order, order);
                    _doubts.RemoveAt(index);
                    return;
                }
            }
        }
    }

    /// <summary>A later reply may tell the client of the order after all.</summary>
    public void See(in Passage passage)
    {
        if (passage.IsLost) return;

        lock (_lock)
        {
            for (int index = 0; index < _doubts.Count; index++)
            {
                Doubted doubt = _doubts[index];
                if (Settles(passage, doubt)) _doubts.RemoveAt(index--);

                doubt.IsKnown |= passage.Reply.IndexOf(doubt.PublicId) >= 0
                    || (passage.Complaints is [{ Grounds.Order: OrderState named }] && named.Id == doubt.Order.Id);
            }
        }
    }

    /// <summary>Whether the client has recovered the answer, by a retry under the same client id or by a FIX resend.</summary>
    private static bool Settles(in Passage passage, Doubted doubt)
    {
        foreach (Complaint complaint in passage.Complaints ?? [])
        {
            if (complaint.Grounds is { Reason: Rejection.DuplicateClientOrderId, Order: OrderState named }
                && named.Id == doubt.Order.Id)
            {
                return true;
            }
        }

        return passage.Reply.IndexOf(PossDupFlag) >= 0 && passage.Reply.IndexOf(doubt.PublicId) >= 0;
    }

    private void Report(OrderState first, OrderState second) => findings.Add(
        FindingCodes.BlindRetry,
        directory.NameOf(directory[first.Account].Member),
        directory[first.Market].Ticker,
        () => $"a {Explanations.Terms(first, directory[first.Market].Ticker)} was sent again after an unknown outcome, and both "
            + $"were accepted: {directory.Ids.Of(first.Id)} and {directory.Ids.Of(second.Id)}. "
            + "Look the order up by its client order id before resending it");

    private sealed record Doubted(OrderState Order, Moment At, byte[] PublicId)
    {
        public OrderState Order { get; set; } = Order;
        public bool IsKnown { get; set; }

        /// <summary>An order that ended with no fill is not doubled, and one that is known is doubled on purpose.</summary>
        public bool IsRepeatedBy(in OrderState other) =>
            !IsKnown
            && (Order.IsOpen || !Order.Filled.IsZero)
            && (other.Account, other.Market, other.Side, other.Price, other.InitialQuantity)
                == (Order.Account, Order.Market, Order.Side, Order.Price, Order.InitialQuantity);
    }
}

using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>The fields that every kind of ExecutionReport has, before the session's flags shape them.</summary>
internal ref struct ExecutionReport
{
    public ExecType Type;
    public OrdStatus Status;
    public ExecId Id;
    public Timestamp Time;

    /// <summary>The default until the order is accepted.</summary>
    public OrderId Order;
    public ReadOnlySpan<byte> ClOrdID;
    public ReadOnlySpan<byte> OrigClOrdID;
    public ReadOnlySpan<byte> Symbol;
    public ReadOnlySpan<byte> PartyID;
    public ReadOnlySpan<byte> Operator;
    public int Subaccount;
    public Side Side;

    /// <summary>Zero leaves the field out.</summary>
    public Price Price;

    /// <summary>The total that the client last asked for, whatever became of it.</summary>
    public Quantity Ordered;
    public Quantity Filled;
    public Quantity Leaves;
    public Money FilledYesValue;
    public Timestamp? ExpiresAt;

    public static OrdStatus StatusOf(in OrderState order) => order.Status switch
    {
        OrderStatus.Filled => OrdStatus.Filled,
        OrderStatus.Canceled => OrdStatus.Canceled,
        _ => order.Filled.IsZero ? OrdStatus.New : OrdStatus.PartiallyFilled,
    };

    /// <summary>Takes an order's terms and progress. Its names are left to the caller.</summary>
    public void Describe(scoped in OrderState order)
    {
        (Order, Status, Side, Price) = (order.Id, StatusOf(order), order.Side, order.Price);
        (Ordered, Filled, Leaves, FilledYesValue) = (order.Quantity, order.Filled, order.Remaining, order.FilledYesValue);
        ExpiresAt = order.ExpiresAt == Timestamp.Never ? null : order.ExpiresAt;
    }
}

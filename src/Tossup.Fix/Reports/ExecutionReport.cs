using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>Where an event stands in the journal: its command's sequence number, and its index in that command.</summary>
internal readonly record struct ExecId(long Clock, int Event, int Shard = 0)
{
    /// <summary>For pending reports, and for refusals that never reached the engine.</summary>
    public static ExecId None => new(-1, -1);

    /// <summary>Reads two or three whole numbers, separated by semicolons.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out ExecId id)
    {
        id = default;
        Span<long> parts = stackalloc long[3];
        int count = 0;
        foreach (Range part in text.Split((byte)';'))
        {
            if (count == parts.Length || !FixNumber.IsDigits(text[part])) return false;

            // A number too large to hold is simply later than any event.
            parts[count++] = long.TryParse(text[part], out long number) ? number : long.MaxValue;
        }

        id = new ExecId(parts[0], int.CreateSaturating(parts[1]), int.CreateSaturating(parts[2]));
        return count >= 2;
    }

    public bool IsBefore(ExecId other) => Clock < other.Clock || (Clock == other.Clock && Event < other.Event);
}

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

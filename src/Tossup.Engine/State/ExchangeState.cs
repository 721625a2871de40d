namespace Tossup.Engine;

/// <summary>The last number given to each kind of thing.</summary>
public record struct Serials(long Order, long Trade, long Group, long Transfer);

/// <summary>Everything that is live. It changes only by events, and applying them consults no rule.</summary>
public sealed class ExchangeState
{
    internal Serials Serials;

    public ExchangeState()
    {
        Orders = new OrderRegistry(this);
        Rfqs = new RfqRegistry(this);
        Timers = new TimerSchedule(Orders, Markets, Rfqs);
    }

    public MarketRegistry Markets { get; } = new();
    public MemberRegistry Members { get; } = new();
    public OrderGroupRegistry Groups { get; } = new();
    public OrderRegistry Orders { get; }
    public RfqRegistry Rfqs { get; }

    public PublicIds Ids { get; internal set; }
    public Pause Pause { get; internal set; }

    /// <summary>The time of the latest command. It never goes back.</summary>
    public Timestamp Now { get; private set; }

    internal TimerSchedule Timers { get; }
    internal Money NetDeposits { get; set; }
    internal Money FeesCollected { get; set; }

    /// <summary>Replays the events of one command or timer.</summary>
    public void Apply(EventSpan events, Timestamp time)
    {
        AdvanceTo(time);
        foreach (Event happened in events)
        {
            switch (happened.Kind)
            {
                case EventKind.OrderAccepted: Orders.Accept(happened.Accepted.Order, happened.Operator); break;
                case EventKind.OrderAmended: Orders.Apply(Orders[happened.Amended.Order.Id], happened.Amended); break;
                case EventKind.OrderFilled: Apply(Orders[happened.Filled.Order.Id], happened.Filled); break;
                case EventKind.OrderCanceled: Orders.Apply(Orders[happened.Canceled.Order.Id], happened.Canceled); break;
                default: happened.Notice?.ApplyTo(this); break;
            }
        }
    }

    internal void AdvanceTo(Timestamp time) => Now = Timestamp.Max(Now, time);

    internal void Apply(Order order, in OrderFilled filled)
    {
        Fill fill = filled.Fill;
        order.Position.Apply(fill, Now);
        order.Account.Credit(fill.BalanceChange, Now);
        order.Account.AddEarlyReturn(order.Market.Event, fill.NettingReturn);
        order.Group?.Count(new GroupFill(Now, fill.Quantity));
        if (fill.IsTaker) order.Market.Tape.Print(fill.Price, fill.Quantity, Now);
        FeesCollected += fill.Fee;
        Serials.Trade = fill.Trade.Number;
        Orders.Apply(order, filled);
    }
}

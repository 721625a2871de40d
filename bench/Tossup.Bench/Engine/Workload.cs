using System.Buffers.Text;
using Tossup.Engine;

namespace Tossup.Bench;

/// <summary>How large an exchange is. Its resting orders are spread evenly over its markets and groups.</summary>
internal readonly record struct Shape(int RestingOrders, int Markets = 1, int Groups = 10);

/// <summary>
/// The engine alone, under 45% adds, 40% cancels, 10% amends and 5% crossing IOC orders. Fees are on for makers too, every
/// resting order is in a group, and every order has a client id as long as a UUID. A refusal is an error.
/// </summary>
internal sealed class Workload
{
    private const int Makers = 10;
    private const int PriceLevels = 20;
    private static readonly Quantity Lot = Quantity.FromContracts(1);
    private static readonly AccountRef Taker = new(new MemberId(2 + Makers));

    private readonly Exchange _exchange = new(new ExchangeState(), new Rulebook());
    private readonly EventBuffer _events = new();
    private readonly byte[] _clientId = "00000000-0000-4000-8000-000000000000"u8.ToArray();
    private readonly Shape _shape;
    private readonly Guid[] _groups;
    private readonly Quote[] _quotes;
    private int _quoteCount;
    private ulong _random = 88172645463325252;
    private long _placed;
    private long _steps;
    private Timestamp _now = Timestamp.FromUnixSeconds(1_800_000_000);

    public Workload(Shape shape)
    {
        (_shape, _quotes) = (shape, new Quote[shape.RestingOrders + 1]);
        _groups = [.. Enumerable.Range(1, shape.Groups).Select(number => new PublicIds(7).Of(IdKind.OrderGroup, number))];
        Execute(new OpenExchange(new PublicIds(1)));
        Execute(new Setup
        {
            Series = [new SeriesListing("BENCH", new FeeSchedule(FeeType.QuadraticWithMakerFees, FeeSchedule.UnitMultiplier))],
            Events = [new EventListing("BENCH-1", "BENCH")],
            Markets = [.. Enumerable.Range(1, shape.Markets).Select(Market)],
            Members = [.. Enumerable.Range(0, Makers + 1).Select(Member)],
        });
        _events = new EventBuffer();
    }

    public void FillBooks()
    {
        while (_quoteCount < _shape.RestingOrders) _quotes[_quoteCount++] = Add(depth: 1 + Below(PriceLevels));
    }

    /// <summary>Runs this many commands, rounded up to twenty.</summary>
    public void Run(long commands)
    {
        for (long end = _steps + commands; _steps < end;)
        {
            for (int i = 0; i < 8; i++)
            {
                _quotes[_quoteCount++] = Add(depth: 1 + Below(PriceLevels));
                Cancel();
                if (i % 4 == 0) Amend();
            }

            Cross(Add(depth: 0));
        }
    }

    /// <summary>Triggers a group and resets it, and returns how many orders that canceled.</summary>
    public int Trigger(int group)
    {
        Execute(new ChangeOrderGroup(MakerOf(group), _groups[group], OrderGroupAction.Trigger));
        int canceled = _events.Count - 1;
        Execute(new ChangeOrderGroup(MakerOf(group), _groups[group], OrderGroupAction.Reset));
        return canceled;
    }

    private Quote Add(int depth)
    {
        (int group, var side) = (Below(_groups.Length), (Side)Below(2));

        // Each maker quotes its own tenth of the markets, or they all share the only one.
        var market = new MarketId(_shape.Markets == 1 ? 1 : 1 + Below(_shape.Markets / Makers) * Makers + group % Makers);
        Execute(new PlaceOrder
        {
            Account = MakerOf(group),
            Market = market,
            Side = side,
            Price = PassivePrice(side, depth),
            Quantity = Lot,
            ClientId = NextClientId(),
            Group = _groups[group],
        });
        return new Quote(new OrderId(++_placed), MakerOf(group).Member, market, side);
    }

    private void Cancel()
    {
        int index = Below(_quoteCount);
        Quote quote = _quotes[index];
        _quotes[index] = _quotes[--_quoteCount];
        Execute(new CancelOrder(quote.Ref));
    }

    private void Amend()
    {
        Quote quote = _quotes[Below(_quoteCount)];
        Price price = PassivePrice(quote.Side, 1 + Below(PriceLevels));
        Execute(new AmendOrder { Order = quote.Ref, Price = price, NewClientId = NextClientId(), RenamingIsAChange = true });
    }

    /// <summary>Trades with a quote that is alone at the best price, so the other quotes are known to be resting still.</summary>
    private void Cross(Quote best)
    {
        Execute(new PlaceOrder
        {
            Account = Taker,
            Market = best.Market,
            Side = best.Side.Opposite(),
            Price = PassivePrice(best.Side, depth: 0),
            Quantity = Lot,
            ClientId = NextClientId(),
            TimeInForce = TimeInForce.ImmediateOrCancel,
        });
        _placed++;
        if (_events.All[2].Filled.Order.Id != best.Id) throw new InvalidOperationException("The wrong order traded.");
    }

    private void Execute<TCommand>(in TCommand command)
        where TCommand : ICommand
    {
        _events.Clear();

        // A simulated 10,000 commands a second, which keeps each group's window short of its limit.
        (_now, _steps) = (new Timestamp(_now.UnixMicros + 100), _steps + 1);
        Rejection refused = _exchange.Execute(command, _now, _events);
        if (refused != Rejection.None) throw new InvalidOperationException($"{command} was refused: {refused}.");
    }

    private ClientOrderId NextClientId()
    {
        Utf8Formatter.TryFormat(100_000_000_000 + _steps, _clientId.AsSpan(24), out _);
        return ClientOrderId.TryParse(_clientId, out ClientOrderId id) ? id : throw new InvalidOperationException();
    }

    // Xorshift: System.Random would be a noticeable share of what is measured.
    private int Below(int count)
    {
        _random ^= _random << 13;
        _random ^= _random >> 7;
        _random ^= _random << 17;
        return (int)((_random >> 32) * (ulong)count >> 32);
    }

    private static Price PassivePrice(Side side, int depth) =>
        side.Pays(Price.FromCenticents((49 - depth) * Price.CenticentsPerCent));

    private static AccountRef MakerOf(int group) => new(new MemberId(2 + group % Makers));

    private static MarketSetup Market(int number) =>
        new(new MarketListing($"BENCH-1-{number}", "BENCH-1"), new MarketPhase(MarketStatus.Active, Timestamp.EndOfTime));

    private MemberSetup Member(int index) => new(new MemberProfile($"trader{index}"))
    {
        Accounts = [new AccountSetup(Money.FromDollars(1_000_000_000))],
        Groups =
        [
            .. _groups.Where((_, group) => group % Makers == index).Select(id => new OrderGroupSetup(id, Limits.MaxGroupLimit)),
        ],
    };

    private readonly record struct Quote(OrderId Id, MemberId Member, MarketId Market, Side Side)
    {
        public OrderRef Ref => new() { Account = new AccountRef(Member), Id = Id };
    }
}

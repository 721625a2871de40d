using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Load;

public enum Mix
{
    /// <summary>Of ten requests, five are quotes in a group, four cancel old quotes, and one takes the best.</summary>
    Quoting,

    /// <summary>Of ten new orders, one is a quote in a group, eight are immediate and miss it, and one takes it.</summary>
    Orders,
}

/// <summary>An endless run of requests that need no reply to be written, and that an exchange has no cause to refuse.</summary>
public sealed class OrderFlow(Mix mix, string market, string customer)
{
    /// <summary>The last of every so many requests trades.</summary>
    public const int Cycle = 10;

    private const int RestingQuotes = 1_000;
    private const int Levels = 20;
    private const int Touch = 50;

    private readonly byte[] _market = Encoding.UTF8.GetBytes(market);
    private readonly byte[] _customer = Encoding.UTF8.GetBytes(customer);
    private readonly byte[] _group = Encoding.UTF8.GetBytes(LoadScenario.Group);
    private readonly Queue<(long Id, bool IsBid)> _resting = new(RestingQuotes + 1);
    private long _written;

    /// <summary>Each later request's ClOrdID is one more. It is random, as an account's runs and connections share ids.</summary>
    public long FirstId { get; } = Random.Shared.NextInt64(long.MaxValue / 4, long.MaxValue / 2);

    // So small that no rate can trip the group, whose limit is at most a million contracts in 15 seconds.
    private static ReadOnlySpan<byte> Size => "0.10"u8;

    internal void WriteNext(FixWriter writer)
    {
        (long cycle, long step) = Math.DivRem(_written, Cycle);
        long id = FirstId + _written++;

        // The sides swap with each cycle, so positions open and close.
        bool makerBids = cycle % 2 == 0;
        if (step == 0) WriteQuote(writer, id, makerBids, behind: 0);
        else if (step == Cycle - 1) WriteTake(writer, id, !makerBids, behind: 0);
        else if (mix == Mix.Orders) WriteTake(writer, id, !makerBids, behind: step);
        else if (_resting.Count >= RestingQuotes) WriteCancel(writer, id, _resting.Dequeue());
        else Rest(writer, id, isBid: step <= Cycle / 2 == makerBids, behind: 1 + ((cycle + step) % Levels));
    }

    private void Rest(FixWriter writer, long id, bool isBid, long behind)
    {
        _resting.Enqueue((id, isBid));
        WriteQuote(writer, id, isBid, behind);
    }

    private void WriteQuote(FixWriter writer, long id, bool isBid, long behind) =>
        BeginOrder(writer, id, isBid, behind).Add(Tag.SecondaryClOrdID, _group).End();

    private void WriteTake(FixWriter writer, long id, bool isBid, long behind) => BeginOrder(writer, id, isBid, behind)
        .AddChar(Tag.TimeInForce, (byte)TimeInForceCode.ImmediateOrCancel)
        .Add(Tag.NoPartyIDs, 1)
        .Add(Tag.PartyID, _customer)
        .Add(Tag.PartyRole, (long)PartyRole.CustomerAccount)
        .End();

    private void WriteCancel(FixWriter writer, long id, (long Id, bool IsBid) quote) =>
        Begin(writer, Messages.OrderCancelRequest, id, quote.IsBid).Add(Tag.OrigClOrdID, quote.Id).End();

    private FixWriter BeginOrder(FixWriter writer, long id, bool isBid, long behind) =>
        Begin(writer, Messages.NewOrderSingle, id, isBid)
            .Add(Tag.OrderQty, Size)
            .AddChar(Tag.OrdType, (byte)OrdType.Limit)
            .Add(Tag.Price, isBid ? Touch - behind : Touch + behind);

    private FixWriter Begin(FixWriter writer, MessageDefinition type, long id, bool isBid) => writer
        .Begin(type)
        .Add(Tag.ClOrdID, id)
        .AddChar(Tag.Side, (byte)(isBid ? SideCode.Buy : SideCode.Sell))
        .Add(Tag.Symbol, _market);
}

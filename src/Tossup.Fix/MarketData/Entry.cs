using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.MarketData;

/// <summary>The kinds of entry that a request asks for. Each is the bit of its <see cref="MDEntryType"/>.</summary>
[Flags]
internal enum EntryTypes
{
    None = 0,
    Bids = 1,
    Offers = 2,
    Trades = 4,
    Book = Bids | Offers,
    All = Book | Trades,
}

/// <summary>A level of a book, or a trade.</summary>
/// <param name="Size">Of a level, all that rests there.</param>
internal readonly record struct Entry(MDEntryType Type, Price Price, Quantity Size)
{
    public MDUpdateAction Action { get; init; } = MDUpdateAction.New;

    /// <summary>Of a trade, as is <see cref="Aggressor"/>.</summary>
    public TradeId Trade { get; init; }
    public Side Aggressor { get; init; }

    /// <summary>The orders that changed the level, latest first.</summary>
    public Cause? Causes { get; init; }

    public static MDEntryType TypeOf(Side side) => side == Side.Buy ? MDEntryType.Bid : MDEntryType.Offer;

    public static EntryTypes BitOf(MDEntryType type) => (EntryTypes)(1 << (type - MDEntryType.Bid));

    public bool IsAmong(EntryTypes types) => (types & BitOf(Type)) != 0;
}

internal sealed record Cause(AccountId Account, ClientOrderId ClientId, Cause? Earlier);

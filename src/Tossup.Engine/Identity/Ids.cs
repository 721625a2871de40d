namespace Tossup.Engine;

// Each kind of thing is numbered from 1 in order of creation, so the default id names nothing.

public readonly record struct MarketId(int Number);

public readonly record struct MemberId(int Number);

public readonly record struct AccountId(int Number);

public readonly record struct KeyId(int Number);

public readonly record struct TradeId(long Number);

public readonly record struct OrderId(long Number)
{
    /// <summary>Stands for an id that a client sent and this exchange never issued.</summary>
    public static OrderId Unknown => new(-1);
}

namespace Tossup.Engine;

/// <summary>The rules that have changed over the years. They shape new decisions only: a replay never reads them.</summary>
public sealed record Rulebook
{
    public int HighestSubaccount { get; init; } = 32;

    /// <summary>Of a member, on each shard.</summary>
    public int MaxOpenOrders { get; init; } = 200_000;
    public int MaxOrderGroups { get; init; } = 100_000;

    /// <summary>How many keys a member may have in use before it can add no more of its own.</summary>
    public int MaxKeys { get; init; } = 1_000;

    /// <summary>How many it may ever have. Past records name a deleted key, so that stays in memory.</summary>
    public int MaxKeysEver { get; init; } = 10_000;

    /// <summary>Whether an order in the group of the member's other subaccount has a refusal of its own.</summary>
    public bool TellsOfOtherSubaccountsGroups { get; init; }

    /// <summary>Whether a group triggers when its volume reaches the limit, or only beyond it.</summary>
    public bool GroupTriggersAtLimit { get; init; } = true;

    /// <summary>Whether a fill-or-kill order counts its trader's own orders as volume, and so may end part filled.</summary>
    public bool FillOrKillCountsOwnOrders { get; init; }

    /// <summary>Whether the client id of a recently finished order is still taken.</summary>
    public bool ReservesFinishedClientIds { get; init; }

    /// <summary>A trade fee rounds up to a multiple of this.</summary>
    public Money TradeFeeStep { get; init; } = Money.Centicent;

    /// <summary>Rounding fees are refunded in multiples of this, or of the account's precision if that is coarser.</summary>
    public Money RebateStep { get; init; } = Money.Cent;

    /// <summary>A settlement pays in multiples of this, or of the account's precision if that is coarser.</summary>
    public Money PayoutStep { get; init; } = Money.Cent;

    public QuoteRules Quotes { get; init; } = QuoteRules.Original;

    internal bool Trips(Quantity volume, Quantity limit) => GroupTriggersAtLimit ? volume >= limit : volume > limit;
}

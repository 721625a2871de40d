namespace Tossup.Venue;

/// <summary>Which vintage of Kalshi to be. Each gateway keeps one table for each.</summary>
public enum Dialect
{
    /// <summary>Accepts clients of every vintage.</summary>
    Classic,
    /// <summary>Kalshi as of November 2026, strictly.</summary>
    November2026,
}

public static class Dialects
{
    private static readonly (string Name, Rulebook Rules)[] Table =
    [
        ("classic", new Rulebook()),
        ("2026-11", new Rulebook
        {
            HighestSubaccount = 63,
            MaxKeys = 100,
            TellsOfOtherSubaccountsGroups = true,
            GroupTriggersAtLimit = false,
            FillOrKillCountsOwnOrders = true,
            ReservesFinishedClientIds = true,
            TradeFeeStep = Money.Micro,
            RebateStep = Money.Centicent,
            PayoutStep = Money.Centicent,
            Quotes = QuoteRules.Revised,
        }),
    ];

    public static string Name(this Dialect dialect) => Table[(int)dialect].Name;

    public static Rulebook RulesOf(Dialect dialect) => Table[(int)dialect].Rules;

    /// <summary>A folder may change its dialect, unless that would put some of its markets or cash out of reach.</summary>
    internal static void CheckServes(this Dialect dialect, ExchangeState state, string folder)
    {
        bool needsNovember = state.Markets.All.Any(market => market.Listing.Shard != 0) || state.Members.Accounts.Any(
            account => account.Name.Shard != 0 || account.Name.Subaccount > RulesOf(Dialect.Classic).HighestSubaccount);
        if (!needsNovember || dialect != Dialect.Classic) return;

        throw new DataFolderException($"{folder} uses exchange shards or subaccounts that the classic dialect lacks. "
            + $"Start with --dialect {Dialect.November2026.Name()}.");
    }

    public static bool TryParse(string name, out Dialect dialect)
    {
        int index = Array.FindIndex(Table, row => row.Name == name);
        dialect = (Dialect)Math.Max(index, 0);
        return index >= 0;
    }
}

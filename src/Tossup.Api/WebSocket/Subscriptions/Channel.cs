namespace Tossup.Api;

/// <summary>What a channel's subscriptions choose from, and the words for changing that choice.</summary>
/// <param name="Field">The list in a command and in its acknowledgement.</param>
/// <param name="Missing">The answer to a change with no such list. Null where the dialects differ.</param>
internal sealed record Filter(string Field, string AddAction, string RemoveAction, SocketError? Missing)
{
    public static Filter Markets { get; } =
        new("market_tickers", "add_markets", "delete_markets", SocketError.MarketTickerRequired);

    public static Filter Indices { get; } =
        new("index_ids", "subscribe_indices", "unsubscribe_indices", SocketError.IndexIdsRequired) { ListAction = "indexlist" };

    public static Filter Underlyings { get; } =
        new("underlying_tickers", "subscribe_underlyings", "unsubscribe_underlyings", SocketError.UnderlyingsRequired)
        {
            ListAction = "underlying_list",
        };

    public static Filter Matches { get; } =
        new("match_ids", "subscribe_matches", "unsubscribe_matches", Missing: null) { ListAction = "matchlist" };

    /// <summary>Asks what there is to choose from.</summary>
    public string? ListAction { get; private init; }
}

/// <param name="filter">Null if a subscription always gets the whole channel.</param>
internal sealed class Channel(string name, Filter? filter = null)
{
    public static Channel Book { get; } = new("orderbook_delta", Filter.Markets);
    public static Channel Ticker { get; } = new("ticker", Filter.Markets) { IsSequenced = false };
    public static Channel Trades { get; } = new("trade", Filter.Markets);
    public static Channel Fills { get; } = new("fill", Filter.Markets) { IsPrivate = true, IsSequenced = false };
    public static Channel Orders { get; } = new("user_orders", Filter.Markets) { IsPrivate = true, IsSequenced = false };
    public static Channel Positions { get; } = new("market_positions", Filter.Markets) { IsPrivate = true, IsSequenced = false };
    public static Channel Groups { get; } = new("order_group_updates") { IsPrivate = true };
    public static Channel Lifecycle { get; } = new("market_lifecycle_v2");
    public static Channel ComboLifecycle { get; } = new("multivariate_market_lifecycle");
    public static Channel Communications { get; } = new("communications") { IsPrivate = true };

    // The last four stay quiet: the exchange has no outside prices or scores.
    public static readonly Channel[] All =
    [
        Book, Ticker, Trades, Fills, Orders, Positions, Groups, Lifecycle, ComboLifecycle,
        Communications,
        new("cfbenchmarks_value", Filter.Indices),
        new("cfbenchmarks_value_5hz", Filter.Indices),
        new("pyth_value", Filter.Underlyings),
        new("ebattle_scores", Filter.Matches),
    ];

    public string Name => name;
    public Filter? Filter => filter;

    /// <summary>Whether it carries a member's own data.</summary>
    public bool IsPrivate { get; private init; }

    /// <summary>Whether its data frames have a seq.</summary>
    public bool IsSequenced { get; private init; } = true;

    public static Channel? Find(string name) => Array.Find(All, channel => channel.Name == name);
}

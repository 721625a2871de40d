namespace Tossup.Venue;

/// <summary>Kalshi's names for what a key may do, as scenarios and the REST API both write them.</summary>
public static class ScopeNames
{
    /// <summary>Each parent comes before its children.</summary>
    public static IReadOnlyDictionary<string, KeyScopes> All { get; } = new OrderedDictionary<string, KeyScopes>
    {
        ["read"] = KeyScopes.Read,
        ["write"] = KeyScopes.Write,
        ["read::portfolio_balance"] = KeyScopes.ReadBalance,
        ["read::block_trade_accept"] = KeyScopes.ReadBlockTrades,
        ["write::trade"] = KeyScopes.Trade,
        ["write::transfer"] = KeyScopes.Transfer,
        ["write::fcm_risk"] = KeyScopes.FcmRisk,
        ["write::block_trade_accept"] = KeyScopes.AcceptBlockTrades,
    };
}

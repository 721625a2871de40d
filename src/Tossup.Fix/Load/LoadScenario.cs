namespace Tossup.Fix.Load;

/// <summary>
/// The markets and the account that a load trades. The account is an FCM, so that one connection can be both sides: its
/// primary account quotes, and a customer takes.
/// </summary>
public static class LoadScenario
{
    public const string Account = "tossup-bench";
    public const string Group = "6f1c2b7e-5d0a-4c39-9e54-b3a8d71f0c26";

    // A UUID names a customer in every dialect.
    public const string Customer = "0d9e4a52-7b31-4f68-a2c7-58e6f3b19d40";

    public static string MarketOf(int connection) => $"TOSSUPBENCH-LOAD-C{connection}";

    /// <summary>Each connection has a key and a market of its own. Makers pay fees too.</summary>
    public static string Json(int connections) => $$"""
        {
          "series": [{ "ticker": "TOSSUPBENCH", "fee_type": "quadratic_with_maker_fees" }],
          "markets": [{{string.Join(',', Enumerable.Range(0, connections).Select(ListingOf))}}],
          "accounts": [{
            "name": "{{Account}}", "fcm": true, "balance_dollars": "100000000", "customers": { "{{Customer}}": "100000000" },
            "order_groups": [{ "id": "{{Group}}", "contracts_limit": 1000000 }],
            "keys": [{{string.Join(',', Enumerable.Repeat("""{ "type": "ed25519" }""", connections))}}]
          }]
        }
        """;

    private static string ListingOf(int connection) => $$"""{ "ticker": "{{MarketOf(connection)}}" }""";
}

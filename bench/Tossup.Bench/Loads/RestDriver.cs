using System.Diagnostics;
using System.Net;
using System.Text;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>
/// Keeps one signed order in flight on each of several connections, all from one thread. Of each connection's ten orders,
/// one is a quote in a group, eight are immediate and miss it, and one takes it.
/// </summary>
internal sealed class RestDriver : IDisposable
{
    public const int Connections = 32;
    public const string Path = $"{ServedExchange.Rest}/portfolio/events/orders";

    public const string Scenario = $$"""
        {
          "series": [{ "ticker": "LOAD", "fee_type": "quadratic_with_maker_fees" }],
          "markets": [{ "ticker": "LOAD-REST-A" }],
          "accounts": [
            { "name": "maker", "balance_dollars": "100000000",
              "order_groups": [{ "id": "{{LoadScenario.Group}}", "contracts_limit": 1000000 }] },
            { "name": "taker", "balance_dollars": "100000000" }
          ]
        }
        """;

    // Each order's own number is written over the zeros, which are the last value of its body.
    private const string ClientId = "000000000000";
    private const string Ending = "\"}";

    private readonly HttpConnection[] _connections;
    private readonly byte[][][] _cycles;
    private long _sent;

    /// <summary>Signing costs many times as much as verifying, so each connection signs once. Use it within 30 seconds.</summary>
    public RestDriver(int port, Signer maker, Signer taker)
    {
        _connections = [.. Enumerable.Range(0, Connections).Select(_ => new HttpConnection(port))];
        _cycles = [.. _connections.Select(_ => Cycle(maker.HeaderLines("POST", Path), taker.HeaderLines("POST", Path)))];
    }

    public LoadResult Run(TimeSpan time)
    {
        var spent = Stopwatch.StartNew();
        int rounds = 0, trades = 0;
        for (bool goesOn = true; goesOn; rounds++)
        {
            goesOn = spent.Elapsed < time || rounds % OrderFlow.Cycle != 0 || rounds == 0;
            for (int each = 0; each < Connections; each++)
            {
                if (rounds > 0 && HasTraded(_connections[each].Receive(HttpStatusCode.Created))) trades++;
                if (goesOn) Send(_connections[each], _cycles[each][rounds % OrderFlow.Cycle]);
            }
        }

        return new LoadResult((rounds - 1) * Connections, trades, spent.Elapsed);
    }

    public void Dispose()
    {
        foreach (HttpConnection connection in _connections) connection.Dispose();
    }

    private static bool HasTraded(ReadOnlySpan<byte> reply) => Text.NumberAfter("\"fill_count\":\""u8, reply) > 0;

    private void Send(HttpConnection connection, byte[] request)
    {
        (++_sent).TryFormat(request.AsSpan(^(ClientId.Length + Ending.Length)), out _, ClientId, provider: null);
        connection.Send(request);
    }

    private static byte[][] Cycle(string asMaker, string asTaker) =>
    [
        Order(asMaker, "ask", "0.50", "good_till_canceled", $"\"order_group_id\":\"{LoadScenario.Group}\","),
        .. Enumerable.Repeat(Order(asTaker, "bid", "0.45", "immediate_or_cancel"), OrderFlow.Cycle - 2),
        Order(asTaker, "bid", "0.50", "immediate_or_cancel"),
    ];

    private static byte[] Order(string signature, string side, string price, string timeInForce, string more = "") =>
        HttpConnection.Post(Path, signature, Encoding.UTF8.GetBytes(
            $$"""{"ticker":"LOAD-REST-A","side":"{{side}}","count":"1.00","price":"{{price}}","""
            + $"\"time_in_force\":\"{timeInForce}\",\"self_trade_prevention_type\":\"taker_at_cross\","
            + $"{more}\"client_order_id\":\"{ClientId}{Ending}"));
}

using System.Net.Sockets;
using System.Text;
using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Quotes;
using static Tossup.Wire.Tests.Guards.CappedExchange;

namespace Tossup.Wire.Tests.Guards;

/// <summary>What a client can make the exchange remember. A flood here would fill the capped heap if it were kept.</summary>
public sealed class MemoryTests
{
    [Fact, Slow]
    public async Task Orders_on_half_a_million_tickers_that_are_not_listed_are_forgotten()
    {
        const int Orders = 500_000;
        using CappedExchange exchange = await StartAsync();
        int port = exchange.Served.Port(FixService.KalshiNR);
        using var writer = new FixTrader(exchange.Served.Key("maker"), port, FixService.KalshiNR, TimeProvider.System);
        Socket socket = exchange.Connect(port);
        byte[] tail = [];
        Task reading = ReadToTheEnd(socket, piece => tail = [.. tail.TakeLast(500), .. piece[Math.Max(0, piece.Count - 500)..]]);

        List<byte> unsent = [.. writer.Logon("98=0|108=3000|141=Y|1137=9|21011=Y")];
        for (int number = 1; number <= Orders; number++)
        {
            writer.Symbol = $"{number}".PadLeft(250, 'T');
            unsent.AddRange(writer.Frame(writer.Order($"{number}", side: 1, quantity: 1, price: 40)));
            if (number == Orders) unsent.AddRange(writer.Frame("35=5"));
            if (number % 500 != 0) continue;

            await socket.SendAsync(unsent.ToArray()).WaitAsync(TestExchange.Deadline);
            unsent.Clear();
        }

        // Its number shows that each order had an answer.
        await reading;
        Assert.Matches($@"\|35=5\|(.*\|)?34={Orders + 2}\|", Encoding.ASCII.GetString(tail).Replace('\u0001', '|'));
        await exchange.ShouldStillServeAsync();
    }

    [Fact]
    public async Task Messages_behind_a_gap_are_kept_only_so_far()
    {
        using CappedExchange exchange = await StartAsync();
        using FixTrader maker = await exchange.Served.LogOnAsync("maker", FixService.KalshiRT);
        int missing = maker.NextSeqNum++;
        byte[] early = maker.Frame($"35=0|112={new string('a', 65_000)}");

        for (int i = 0; i < 4_096; i++) maker.SendsBytes(early);

        FixReply[] heard = await maker.Resends(missing, $"35=4|123=Y|36={maker.NextSeqNum}").HearsAll();
        Assert.NotEmpty(heard);
        Assert.All(heard, reply => reply.ShouldHave($"35=2|7={missing}"));
        await exchange.ShouldStillServeAsync();
    }

    [Fact]
    public async Task The_log_is_not_handed_a_long_name_of_a_customer_to_keep()
    {
        await using TestExchange exchange = await Vera.StartExchangeAsync("2026-11");
        string request = Negotiating.Request($""" "subtrader_id": "{new string('a', 1_000_000)}" """);

        RestReply reply = await exchange.Rest("vera").PostAsync(Negotiating.RfqsPath, request);

        Assert.Equal(400, reply.Status);
        Assert.Contains("subtrader_id must be at most 100 characters", reply.Text);
    }

    [Fact]
    public void The_log_lets_go_of_a_refusal_once_its_text_has_left_the_ring()
    {
        var log = new RequestLog(new Secrets("token"));
        byte[] request = new byte[16_000];
        WeakReference[] codes = [.. Enumerable.Range(0, 300).Select(Refuse)];

        GC.Collect();

        Assert.Equal(
            log.Read(new LogFilter(After: null, Limit: 300, Account: null, Protocol: null, Order: null)).Entries.Count,
            codes.Count(code => code.IsAlive));
        Assert.Equal((false, true), (codes[0].IsAlive, codes[^1].IsAlive));
        GC.KeepAlive(log);

        WeakReference Refuse(int number)
        {
            (string code, var kind) = ($"code {number}", new MessageKind(Protocol.Rest, "GET /markets", FaultKinds.None));
            log.Add(new Passage(kind, default, request, []) { Complaints = [new(code, null)] }, "", default, isReverted: false);
            return new WeakReference(code);
        }
    }

    [Fact, InProcess]
    public async Task Checkpoints_are_only_so_many_and_a_TLS_handshake_lasts_only_so_long()
    {
        await using TestExchange exchange = await TestExchange.StartAsync(
            """{ "markets": [{ "ticker": "A" }], "accounts": [] }""", alter: options => options with { Tls = true });
        using var silent = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await silent.ConnectAsync(System.Net.IPAddress.Loopback, exchange.FixPort());

        for (int i = 0; i < 10_000; i++) await exchange.Server.CheckpointAsync();

        Assert.Equal(
            "too_many_checkpoints", (await Assert.ThrowsAsync<TossupException>(() => exchange.Server.CheckpointAsync())).Code);
        Assert.Equal("", await HearsToTheEnd(silent));
    }
}

using System.Globalization;

namespace Tossup.Wire.Tests.Sandbox;

/// <summary>Writes recordings of one market, TAPE, and starts exchanges that play them.</summary>
public abstract class ReplayStory : IDisposable
{
    private protected const string Tape = "TAPE";

    /// <summary>Bids of 30 at 40 cents and 50 at 39, and an offer of 20 at 45.</summary>
    private protected const string Snapshot = """
        {"type":"orderbook_snapshot","msg":{"market_ticker":"TAPE","ts_ms":1800000000000,"yes":[[39,50],[40,30]],"no":[[55,20]]}}
        """;

    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Folder.Dispose();
    }

    private protected static string Delta(double second, string side, int cents, int delta) => Frame(
        "orderbook_delta", second, $""" "side":"{side}","price":{cents},"delta":{delta} """);

    private protected static string Trade(double second, string taker, int yesCents, int count) => Frame(
        "trade", second, $""" "taker_side":"{taker}","yes_price":{yesCents},"count":{count} """);

    private protected static string Frame(string type, double second, string fields) => string.Create(
        CultureInfo.InvariantCulture,
        $$$"""{"type":"{{{type}}}","msg":{"market_ticker":"TAPE","ts_ms":{{{1800000000000 + second * 1000}}},{{{fields}}}}}""");

    private protected static Task<TestExchange> PlayFileAsync(
        string path, double speed = 1, string scenario = "{}", string? dataFolder = null) =>
        TestExchange.StartAsync(
            scenario, dataFolder: dataFolder, alter: options => options with { ReplayFile = path, ReplaySpeed = speed });

    private protected Task<TestExchange> PlayAsync(params string[] frames) => PlayFileAsync(Save(frames));

    private protected string Save(params string[] frames) => Folder.Save("feed.jsonl", string.Join('\n', frames));

    private protected static async Task<string> BookAtAsync(TestExchange exchange, double second)
    {
        await exchange.Server.AdvanceClockToAsync(TestExchange.Start.AddSeconds(second));
        return await exchange.BookAsync(Tape);
    }
}

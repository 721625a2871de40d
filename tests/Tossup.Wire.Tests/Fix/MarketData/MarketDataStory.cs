using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix.MarketData;

public abstract class MarketDataStory(string dialect) : FixStory(dialect)
{
    protected const int ReadOnlyKey = 3;

    protected static string Request(int type, params string[] tickers) =>
        $"35=V|263={type}|146={tickers.Length}|{string.Join('|', tickers.Select(ticker => $"55={ticker}"))}";

    private protected Task<FixTrader> Watcher(string account = "alice", int key = ReadOnlyKey) =>
        LogOn(account, flags: "", key, FixService.KalshiMD);

    /// <summary>Checks that one message has come, a snapshot or an update, with exactly these entries.</summary>
    private protected static async Task<FixReply> Sees(FixTrader watcher, string type, params string[] entries)
    {
        FixReply message = (await watcher.Hears($"35={type}|268={entries.Length}"))[0];
        FixReply[] seen = message.Entries(type == "W" ? 269 : 279);
        Assert.Equal(entries.Length, seen.Length);
        foreach ((FixReply entry, string fields) in seen.Zip(entries)) entry.ShouldHave(fields);
        return message;
    }
}

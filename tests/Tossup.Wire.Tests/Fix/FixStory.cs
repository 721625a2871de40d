using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

/// <summary>A fresh demo exchange for each test. The market that traders use unless told otherwise has an empty book.</summary>
public abstract class FixStory(string dialect = "classic", TimeProvider? wallClock = null) : IAsyncLifetime
{
    protected const string Market = FixTrader.Market;
    protected const string OtherMarket = "EURUSD-23JUN2618-B1.087";
    protected const string AlicesGroup = "770e8400-e29b-41d4-a716-446655440002";
    protected const string Customer = "9b2f6c1e-0c55-4a57-8a49-2f6f3f3f0a11";
    protected const string UnknownId = "00000000-0000-4000-8000-000000000000";
    protected const string LogonFields = "98=0|108=30|141=Y|1137=9";
    protected const string SkipPending = "21011=Y";
    protected const string Listener = "20126=Y|21011=Y";

    private readonly List<FixTrader> _traders = [];
    private readonly Dictionary<(string Account, int Index), TestKey> _keys = [];

    private protected TestExchange Exchange { get; set; } = null!;

    private protected IEnumerable<FixReply> AllHeard => _traders.SelectMany(trader => trader.Heard);

    public virtual async ValueTask InitializeAsync() =>
        Exchange = await TestExchange.StartAsync(dialect: dialect, wallClock: wallClock);

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        _traders.ForEach(trader => trader.Dispose());
        await Exchange.DisposeAsync();
    }

    /// <summary>Hangs up on an exchange that another is about to replace.</summary>
    protected void ForgetTraders()
    {
        _traders.ForEach(trader => trader.Dispose());
        _keys.Clear();
    }

    protected static string Party(string customer) => $"453=1|448={customer}|452=24";

    protected static string ExpiresIn(TimeSpan span) => $"59=6|126={FixTrader.TimeText(TestExchange.Start + span)}";

    private protected FixTrader Connect(string account = "alice", int key = 0, FixService service = FixService.KalshiNR)
    {
        // A key is remembered, since an exchange that restarts has a new home folder.
        if (!_keys.ContainsKey((account, key))) _keys[(account, key)] = Exchange.Key(account, key);
        _traders.Add(new FixTrader(_keys[(account, key)], Exchange.FixPort(service), service, Exchange.WallClock));
        return _traders[^1];
    }

    /// <summary>Most stories are clearer without the pending reports, so they are off unless the flags are given.</summary>
    private protected async Task<FixTrader> LogOn(
        string account, string flags = SkipPending, int key = 0, FixService service = FixService.KalshiNR)
    {
        FixTrader trader = Connect(account, key, service).LogsOn($"{LogonFields}|{flags}");
        (await trader.HearsNext()).ShouldHave("35=A");
        return trader;
    }

    /// <summary>Starts a KalshiRT session from sequence number 1.</summary>
    private protected Task<FixTrader> Begin(string account, string flags = SkipPending, int key = 0) =>
        LogOn(account, flags, key, FixService.KalshiRT);

    /// <summary>Sends a Logon that goes on with a KalshiRT session. The answer is left to be heard.</summary>
    private protected FixTrader Resume(
        string account, int seqNum, string flags = SkipPending, int key = 0, FixService service = FixService.KalshiRT)
    {
        FixTrader trader = Connect(account, key, service);
        trader.NextSeqNum = seqNum;
        return trader.LogsOn($"98=0|108=30|1137=9|{flags}");
    }

    private protected async Task<(FixTrader Alice, FixTrader Bob)> AliceAndBob(string alicesFlags = SkipPending) =>
        (await LogOn("alice", alicesFlags), await LogOn("bob"));

    private protected static async Task<string> CreateGroup(FixTrader trader, int limit, string more = "") =>
        (await trader.Sends($"35=UOG|20131=1|20132={limit}|{more}").Hears("35=UOH"))[0][20130];

    /// <summary>Admits a member. Its key is Ed25519, which is quick to make.</summary>
    protected Task Admit(string name, string fields = """ "balance_dollars": "1000" """, string key = "") =>
        Exchange.Server.AddScenarioAsync(
            $$"""{ "accounts": [{ "name": "{{name}}", "keys": [{ "type": "ed25519", {{key}} }], {{fields}} }] }""");

    protected Task List(string ticker, string fields = "") =>
        Exchange.Server.AddScenarioAsync($$"""{ "markets": [{ "ticker": "{{ticker}}", {{fields}} }] }""");
}

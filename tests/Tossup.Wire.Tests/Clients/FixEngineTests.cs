using Tossup.Fix;
using Tossup.Hosting;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Clients;

/// <summary>FIX engines as published, with the settings and the dictionary that the tossup command prints.</summary>
[Slow]
public sealed class FixEngineTests : IDisposable
{
    private const string Market = FixTrader.Market;
    private const string Bought = "Bought 5.00 at 43, fee 0.0858\n";

    private readonly TemporaryFolder _files = new();
    private readonly Dictionary<FixService, QuickFixTrader> _sessions = [];

    public void Dispose()
    {
        Parallel.ForEach(_sessions.Values, session => session.Dispose());
        _files.Dispose();
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("2026-11")]
    public async Task QuickFIXn_validates_every_kind_of_session_over_TLS_without_a_reject(string dialect)
    {
        await using TestExchange exchange = await StartAsync(dialect);
        await AdmitAsync(exchange);
        foreach (FixService service in Enum.GetValues<FixService>()) await LogOnAsync(exchange, service);
        (QuickFixTrader maker, QuickFixTrader taker) = (_sessions[FixService.KalshiNR], _sessions[FixService.KalshiRT]);

        QuickFixTrader watcher = _sessions[FixService.KalshiMD].SendsValid($"35=e|263=1|55={Market}");
        await watcher.SendsValid($"35=V|263=1|146=2|55=RAIN-TOMORROW|55={Market}").Hears("35=W|269=0", "35=W|268=0");
        await watcher.SendsValid("35=V|263=0|267=1|269=2|146=1|55=RAIN-TOMORROW").Hears("35=Y|281=4");

        string group = (await maker.SendsValid("35=UOG|20131=1|20132=50").Hears("35=UOH"))[0][20130];
        await maker.SendsValid($"35=D|11=a|38=9|40=2|44=40|54=1|55={Market}|20130={group}").Hears("150=A", "150=0");
        await maker.SendsValid($"35=G|11=b|41=a|38=9|40=2|44=41|54=1|55={Market}").Hears("150=E", "150=5");
        await taker.SendsValid("35=D|11=c|38=4|40=2|44=43|54=1|55=RAIN-TOMORROW|79=1").Hears("150=A", "150=F");
        await FixAsync(exchange, "-a", "bob", $"35=D|11=hit|38=4|40=2|44=41|54=2|55={Market}");
        await maker.SendsValid("35=q|11=d|530=6").Hears("150=F", "35=r", "150=4");
        await maker.SendsValid($"35=F|11=e|41=gone|54=1|55={Market}").Hears("150=6", "35=9");
        await maker.SendsValid("35=D|11=f|38=1|40=2|44=40|54=1|55=NOWHERE").Hears("150=A", "150=8");
        await maker.SendsValid($"35=UOG|20131=2|20130={Guid.Empty}").Hears("35=j");
        await watcher.Hears("35=X|279=0", "35=X|268=2", "35=X|269=2", "35=X|269=2", "35=X|279=2");

        QuickFixTrader dropCopy = _sessions[FixService.KalshiDC].SendsValid("35=U1|21001=1;0");
        await dropCopy.Hears("150=0", "150=5", "150=F", "150=F", "150=4", "35=U2|21003=5");
        await dropCopy.SendsValid("35=U1|21001=1;0|21002=999999;0").Hears("35=U3");

        await NegotiateAsync(exchange, requester: taker, quoter: _sessions[FixService.KalshiRFQ]);

        await exchange.Server.SettleMarketAsync(Market, MarketOutcome.Yes);
        await watcher.Hears("35=f|326=100", "35=f|326=101");
        await _sessions[FixService.KalshiPT].Hears("35=UMS|20108=1|704=4.00|1705=PAYOUT");
    }

    [Fact]
    public async Task With_those_settings_it_does_reject_a_field_that_its_dictionary_lacks()
    {
        await using TestExchange exchange = await StartAsync();
        await AdmitAsync(exchange);
        string whole = await FixAsync(exchange, "dictionary", "--part", "application");
        string lacking = _files.Save("lacking.xml", whole.Replace("""<field name="AvgPx" required="Y"/>""", ""));
        await LogOnAsync(exchange, FixService.KalshiNR, $"AppDataDictionary={lacking}");

        QuickFixTrader trader = _sessions[FixService.KalshiNR].SendsValid($"35=D|11=a|38=1|40=2|44=40|54=1|55={Market}");

        Exception rejection = await Assert.ThrowsAnyAsync<Exception>(trader.HearsNext);
        Assert.Contains("|371=6|", rejection.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task QuickFIX_for_Cpp_logs_on_and_trades()
    {
        Checkout.Needs(File.Exists("/usr/include/quickfix/Session.h"), "Debian's libquickfix-dev is not installed.");
        await using TestExchange exchange = await TestExchange.StartAsync();

        string[] build =
            ["-std=c++14", "-w", "tests/clients/quickfix.cpp", "-o", _files["buyer"], "-lquickfix", "-lcrypto", "-pthread"];
        await new ClientProgram(exchange, "g++", build).FinishAsync();

        string settings = await SaveAsync(exchange, "config", "--account", "alice");
        Assert.Equal(Bought, await new ClientProgram(exchange, _files["buyer"], settings).FinishAsync());
    }

    [Fact]
    public async Task Jspurefix_logs_on_and_trades_over_TLS()
    {
        Checkout.Needs(Directory.Exists(Checkout.PathOf("node_modules/jspurefix")), "jspurefix is not installed: run `npm ci`.");
        await using TestExchange exchange = await StartAsync();

        string dictionary = await SaveAsync(exchange, "dictionary");

        Assert.Equal(Bought, await ClientProgram.Node(exchange, "tests/clients/jspurefix.ts", dictionary).FinishAsync());
    }

    [Fact]
    public async Task The_example_market_maker_quotes_again_after_a_fill_until_its_group_pulls_it()
    {
        await using TestExchange exchange = await StartAsync();
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Name;
        string program = Checkout.PathOf($"artifacts/bin/MarketMaker/{configuration}/MarketMaker.dll");
        string settings = await SaveAsync(exchange, "config", "--account", "alice");
        using var maker = new ClientProgram(exchange, "dotnet", program, settings, Market);

        await Says("Quoting bid 10.00 at 48", "Quoting ask 10.00 at 52");
        await BobSells("first");
        await Says("Traded bid 10.00 at 48", "Quoting bid 10.00 at 48");
        await BobSells("second");
        await Says("Traded bid 10.00 at 48", "Stopped: ORDER_GROUP_CANCEL");

        async Task Says(params string[] lines)
        {
            foreach (string line in lines) Assert.Equal(line, await maker.ReadLineAsync());
        }

        Task BobSells(string id) => FixAsync(exchange, "-a", "bob", $"35=D|11={id}|38=10|40=2|44=48|54=2|55={Market}");
    }

    /// <summary>The account quotes for Bob's request, and then asks for a quote of its own.</summary>
    private static async Task NegotiateAsync(TestExchange exchange, QuickFixTrader requester, QuickFixTrader quoter)
    {
        const string Asking = "35=R|131=ask|146=1|55=EURUSD-23JUN2618-B1.087|38=10";
        (Guid first, Guid second) = (Guid.NewGuid(), Guid.NewGuid());
        await AsBob(FixService.KalshiRT, Asking);
        quoter.SendsValid(Quote(first, (await quoter.Hears("35=R"))[0][131]));
        await quoter.Hears("35=AI|297=10");
        await AsBob(FixService.KalshiRT, $"35=UA|117={first}|54=1");
        await quoter.SendsValid($"35=U7|117={first}").Hears("35=AI|297=0", "35=U8|21010=0");
        await exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(15));
        await quoter.Hears("150=0", "150=F");

        await AsBob(FixService.KalshiRFQ, Quote(second, (await requester.SendsValid(Asking).Hears("35=b"))[0][21023]));
        await requester.Hears("35=S");
        await requester.SendsValid("35=UE|131=ask").Hears("35=UB|21013=0");

        static string Quote(Guid id, string request) => $"35=S|117={id}|131={request}|55=EURUSD-23JUN2618-B1.087|132=40|133=55";
        Task AsBob(FixService service, string message) => FixAsync(exchange, "-a", "bob", "--session", $"{service}", message);
    }

    private static Task<TestExchange> StartAsync(string dialect = "classic") =>
        TestExchange.StartAsync(dialect: dialect, alter: options => options with { Tls = true });

    /// <summary>An account with a key for each kind of session.</summary>
    private static Task AdmitAsync(TestExchange exchange) => exchange.Server.AddScenarioAsync($$"""
        { "accounts": [{ "name": "strict", "balance_dollars": "100", "subaccounts": { "1": "100" },
          "keys": [{{string.Join(',', Enum.GetValues<FixService>().Select(_ => """{ "type": "ed25519" }"""))}}] }] }
        """);

    private static async Task<string> FixAsync(TestExchange exchange, params string[] arguments)
    {
        CommandResult result = await CommandLine.RunAsync(["fix", .. arguments, "--home", exchange.Home]);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        return result.Output;
    }

    private async Task<string> SaveAsync(TestExchange exchange, params string[] arguments)
    {
        File.WriteAllText(_files[arguments[0]], await FixAsync(exchange, arguments));
        return _files[arguments[0]];
    }

    private async Task LogOnAsync(TestExchange exchange, FixService service, string moreSettings = "")
    {
        int key = _sessions.Count;
        string settings = await FixAsync(exchange, "config", "-a", "strict", "--key", $"{key}", "--session", $"{service}");
        Assert.Contains("SSLValidateCertificates=Y", settings, StringComparison.Ordinal);

        _sessions[service] = new QuickFixTrader(exchange.Key("strict", key), service, flags: "", settings + moreSettings);
        await _sessions[service].ConnectAsync();
    }
}

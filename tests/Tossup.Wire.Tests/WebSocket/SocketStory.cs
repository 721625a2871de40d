using Microsoft.Extensions.Time.Testing;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.WebSocket;

/// <summary>A fresh demo exchange for each test, with a wall clock that moves only when the story moves it.</summary>
public abstract class SocketStory(string dialect = "classic") : IAsyncLifetime
{
    protected const string Book = "orderbook_delta";
    protected const string Rain = "RAIN-TOMORROW";
    protected const string InHeat = $""" "market_ticker": "{Trading.Heat}" """;
    protected const string InEuro = $""" "market_ticker": "{Trading.Euro}" """;
    protected const string InRain = $""" "market_ticker": "{Rain}" """;

    private readonly List<Listener> _listeners = [];

    protected FakeTimeProvider WallClock => Exchange.FakeWallClock;

    private protected TestExchange Exchange { get; private set; } = null!;
    private protected RestClient Alice => Exchange.Rest("alice", key: 2);
    private protected RestClient Bob => Exchange.Rest("bob", key: 2);

    public async ValueTask InitializeAsync() =>
        Exchange = await TestExchange.StartAsync(dialect: dialect, wallClock: TestExchange.StillWallClock());

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await StopAsync();
    }

    /// <summary>Replaces the exchange with a new one.</summary>
    protected async Task StartAgain(string? dataFolder = null, bool manualClock = true)
    {
        await StopAsync();
        Exchange = await TestExchange.StartAsync(null, dialect, Exchange.WallClock, dataFolder, manualClock);
    }

    private protected Listener NewListener()
    {
        _listeners.Add(new Listener(Exchange));
        return _listeners[^1];
    }

    private protected async Task<Listener> Connect(string account = "alice", int? key = null)
    {
        Listener listener = NewListener();
        await listener.ConnectAsync(Listener.Sign(Exchange, Exchange.Key(account, key ?? (account is "alice" or "bob" ? 2 : 0))));
        return listener;
    }

    private protected async Task<Listener> Listen(string channel, string more = "", string account = "alice") =>
        await (await Connect(account)).Subscribes(channel, more);

    /// <summary>Subscribes to the empty book that stories trade in, and hears its snapshot.</summary>
    private protected async Task<Listener> WatchBook(string account = "alice", string more = "")
    {
        Listener listener = await Listen(Book, more == "" ? InHeat : $"{InHeat}, {more}", account);
        await listener.Hears("orderbook_snapshot", InHeat);
        return listener;
    }

    /// <summary>Admits carol, with one key for each of the given terms.</summary>
    protected Task AdmitCarol(string fields, params string[] keys) => Exchange.Server.AddScenarioAsync($$"""
        { "accounts": [{ "name": "carol", "balance_dollars": "1000", "subaccounts": { "1": "500", "2": "500" },
          "keys": [{{string.Join(',', keys.Select(key => $$"""{ "type": "ed25519", {{key}} }"""))}}], {{fields}} }] }
        """);

    private async Task StopAsync()
    {
        _listeners.ForEach(listener => listener.Dispose());
        _listeners.Clear();
        await Exchange.DisposeAsync();
        Assert.DoesNotContain(Exchange.Notices, notice => notice.StartsWith("A feed failed", StringComparison.Ordinal));
    }
}

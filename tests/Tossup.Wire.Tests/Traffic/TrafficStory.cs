using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using Tossup.Hosting;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.WebSocket;

namespace Tossup.Wire.Tests.Traffic;

/// <summary>A fresh demo exchange with clients on all three protocols. Neither of its clocks moves by itself.</summary>
public abstract class TrafficStory(string dialect = "classic") : FixStory(dialect, TestExchange.StillWallClock())
{
    protected const string Placing = "POST /portfolio/events/orders";
    protected const string Book = "orderbook_delta";
    protected const string InHeat = $""" "market_ticker": "{Trading.Heat}" """;

    private readonly List<Listener> _listeners = [];

    protected static TimeSpan Second { get; } = TimeSpan.FromSeconds(1);

    protected FakeTimeProvider WallClock => Exchange.FakeWallClock;

    private protected TestServer Server => Exchange.Server;
    private protected RestClient Alice => Exchange.Rest("alice", key: 2);
    private protected RestClient Bob => Exchange.Rest("bob", key: 2);

    public override ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        _listeners.ForEach(listener => listener.Dispose());
        return base.DisposeAsync();
    }

    /// <summary>The next frame, with no check of its seq.</summary>
    internal static async Task<JsonElement> NextFrame(Listener listener)
    {
        byte[] buffer = new byte[8192];
        var received = await listener.Socket.ReceiveAsync(buffer, CancellationToken.None).WaitAsync(TestExchange.Deadline);
        return JsonElement.Parse(buffer.AsSpan(0, received.Count));
    }

    protected static async Task Until(Func<Task<bool>> isSo)
    {
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        while (!await isSo()) deadline.Token.ThrowIfCancellationRequested();
    }

    protected Task Once(string on, string fault, string? match = null, TimeSpan? lasting = null) =>
        Server.AddFaultAsync(new(on, fault) { Match = match, Times = 1, Duration = lasting });

    protected Task UntilFired() => Until(async () => (await Server.GetFaultsAsync())[^1].Fired > 0);

    protected async Task<TossupRequest> LastRequest() => (await Server.GetRequestsAsync())[^1];

    protected async Task<string> LastExplanation() =>
        (await Server.GetRequestsAsync(new() { RefusedOnly = true }))[^1].Explanation;

    /// <summary>The codes of the findings, but for the orders that most stories leave resting.</summary>
    protected async Task<string> Findings() =>
        string.Join(' ', (await Server.GetReportAsync()).Select(found => found.Code)
            .Where(code => code != "orders_left_resting"));

    protected async Task<int> RestingOrdersOfAlice() =>
        (await Alice.GetAsync($"{Trading.V1}?status=resting")).Json.GetProperty("orders").GetArrayLength();

    private protected Listener NewListener()
    {
        _listeners.Add(new Listener(Exchange));
        return _listeners[^1];
    }

    private protected async Task<Listener> OpenSocket()
    {
        Listener listener = NewListener();
        await listener.ConnectAsync(WebSocket.Listener.Sign(Exchange, Exchange.Key("alice", 2)));
        return listener;
    }

    private protected async Task<Listener> WatchBook()
    {
        Listener listener = await (await OpenSocket()).Subscribes(Book, InHeat);
        await listener.Hears("orderbook_snapshot");
        return listener;
    }
}

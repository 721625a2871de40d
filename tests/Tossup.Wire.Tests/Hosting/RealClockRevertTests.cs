using Microsoft.Extensions.Time.Testing;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.Hosting;

/// <summary>A bot works out expiry from its own clock, so a real exchange clock must not fall behind that.</summary>
[InProcess]
public sealed class RealClockRevertTests : ReplayStory
{
    private const string Soon = "SOON-1";
    private const string OneMarket = $$"""{ "markets": [{ "ticker": "{{Soon}}", "close_time": "+1h" }] }""";

    private readonly FakeTimeProvider _wall = new(TestExchange.Start);

    [Fact]
    public async Task After_a_revert_it_shows_the_real_time_and_what_fell_due_has_happened()
    {
        await using TestExchange exchange = await StartAsync();
        RestClient alice = exchange.Rest("alice", key: 2);
        string expiring = await alice.Bids(1, at: 0.40m, Soon, ExpiresIn(seconds: 60));
        string checkpoint = await exchange.Server.CheckpointAsync();
        _wall.Advance(TimeSpan.FromMinutes(10));

        RestReply reverted = await exchange.ControlAsync($"POST /checkpoints/{checkpoint}/revert");

        Assert.Equal("2026-11-02T15:10:00Z", reverted.Field("now"));
        await alice.OrderShouldBe(expiring, "canceled");
        string brief = await alice.Bids(1, at: 0.40m, Soon, ExpiresIn(seconds: 3));
        _wall.Advance(TimeSpan.FromSeconds(4));
        await alice.OrderShouldBe(brief, "canceled");
    }

    [Fact]
    public async Task A_reset_is_a_fresh_start_whose_times_count_from_now()
    {
        await using TestExchange exchange = await StartAsync(replay: Save(Snapshot, Delta(60, "yes", 41, 7)));
        RestClient alice = exchange.Rest("alice", key: 2);
        (string order, string opening) = (await alice.Bids(1, at: 0.40m, Soon), await exchange.BookAsync(Tape));
        _wall.Advance(TimeSpan.FromHours(2));
        string later = await exchange.BookAsync(Tape);

        await exchange.Server.ResetAsync();

        Assert.Equal(_wall.GetUtcNow(), await exchange.Server.GetTimeAsync());
        Assert.Empty(await exchange.Server.GetRequestsAsync());
        await alice.GetAsync($"/markets/{Soon}")
            .ShouldShow("""{ "market": { "status": "active", "close_time": "2026-11-02T18:00:00Z" } }""");
        Assert.Equal(order, await alice.Bids(1, at: 0.40m, Soon));
        Assert.Equal(opening, await exchange.BookAsync(Tape));
        _wall.Advance(TimeSpan.FromSeconds(60));
        Assert.Equal(later, await exchange.BookAsync(Tape));
        Assert.NotEqual(opening, later);
    }

    [Fact]
    public async Task A_clock_that_was_given_a_start_runs_on_through_a_revert_and_begins_there_again_after_a_reset()
    {
        DateTimeOffset start = TestExchange.Start.AddYears(-1);
        await using TestExchange exchange = await StartAsync(start);
        string checkpoint = await exchange.Server.CheckpointAsync();
        _wall.Advance(TimeSpan.FromMinutes(10));

        await exchange.Server.RevertAsync(checkpoint);
        Assert.Equal(start.AddMinutes(10), await exchange.Server.GetTimeAsync());

        await exchange.Server.ResetAsync();
        Assert.Equal(start, await exchange.Server.GetTimeAsync());
    }

    private Task<TestExchange> StartAsync(DateTimeOffset? start = null, string? replay = null) => TestExchange.StartAsync(
        OneMarket, wallClock: _wall, manualClock: false, alter: options => options with { Start = start, ReplayFile = replay });

    private string ExpiresIn(int seconds) => $""" "expiration_time": {_wall.GetUtcNow().ToUnixTimeSeconds() + seconds} """;
}

using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

[InProcess]
public sealed class HeartbeatTests() : FixStory(wallClock: new FakeTimeProvider(DateTimeOffset.UtcNow))
{
    [Theory]
    [InlineData(FixService.KalshiNR)]
    [InlineData(FixService.KalshiRT)]
    public async Task A_silent_client_gets_a_heartbeat_then_a_test_request_and_is_dropped_after_two_intervals(FixService service)
    {
        FixTrader alice = await LogOn("alice", service: service);

        Pass(seconds: 30);
        (await alice.HearsNext()).ShouldHave("35=0|112=");
        Pass(seconds: 15);
        (await alice.HearsNext()).ShouldHave("35=1");
        Pass(seconds: 15);
        await alice.IsLoggedOut("Heartbeat timeout");
    }

    [Fact]
    public async Task Any_message_keeps_a_session_alive()
    {
        FixTrader alice = await LogOn("alice");

        for (int round = 0; round < 5; round++)
        {
            Pass(seconds: 29);
            await alice.Sends("35=0").Hears();
        }
    }

    [Fact]
    public async Task A_gap_that_is_not_filled_is_asked_for_again()
    {
        FixTrader alice = await Begin("alice");
        alice.NextSeqNum = 5;
        (await alice.Sends("35=0").HearsNext()).ShouldHave("35=2|7=2");

        Pass(seconds: 10);

        (await alice.Sends("35=0").HearsNext()).ShouldHave("35=2|7=2");
    }

    [Fact]
    public async Task Moving_the_exchange_clock_does_not_disturb_a_session()
    {
        FixTrader alice = await LogOn("alice");

        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromHours(1));

        await alice.Buys("a", 1, at: 40).Hears("150=0|60=20261102-16:00:00.000");
    }

    [Fact]
    public async Task A_connection_that_never_logs_on_is_closed()
    {
        Task closed = Connect().IsDisconnected();

        // Nothing tells a client when its connection was accepted and its ten seconds began.
        while (await Task.WhenAny(closed, Task.Delay(10)) != closed) Pass(seconds: 10);

        // One step too many also ends the exchange's wait for an orderly close, and then it resets the connection.
        Exception? ending = await Record.ExceptionAsync(() => closed);
        Assert.True(ending is null or SocketException { SocketErrorCode: SocketError.ConnectionReset }, $"{ending}");
    }

    private void Pass(int seconds) => ((FakeTimeProvider)Exchange.Venue.WallClock).Advance(TimeSpan.FromSeconds(seconds));
}

using System.Net;
using System.Net.Sockets;
using Tossup.Fix;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Hosting;

namespace Tossup.Wire.Tests.Fix;

/// <summary>The test writes the answer itself, since a real one would end before its client could leave.</summary>
public sealed class LongAnswerTests : FixStory
{
    [Fact, InProcess]
    public async Task A_long_answer_stops_once_its_client_has_left()
    {
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        using var client = new TcpClient();
        listener.Start();
        await client.ConnectAsync((IPEndPoint)listener.LocalEndpoint, deadline.Token);
        using var switchboard = new Switchboard(Exchange.Venue);
        var reception = new Reception(Exchange.Venue, switchboard, FixService.KalshiRT, pass: null);
        await using var connection = new DirectConnection(await listener.AcceptSocketAsync(deadline.Token));
        await using var session = new FixSession(connection, Exchange.Venue, reception);

        client.Close();

        await Assert.ThrowsAsync<OperationCanceledException>(async () =>
        {
            while (!deadline.IsCancellationRequested && !session.HasEnded)
            {
                session.Outbox.Open().WriteHeartbeat([]);
                await session.KeepPaceAsync();
            }
        });
        Assert.False(session.HasEnded);
    }
}

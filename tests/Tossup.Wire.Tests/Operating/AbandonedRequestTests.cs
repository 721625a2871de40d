using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tossup.Wire.Tests.Operating;

public sealed class AbandonedRequestTests
{
    [Theory, InProcess]
    [InlineData("/trade-api/v2/portfolio/events/orders")]
    [InlineData("/tossup/v1/exchange/pause")]
    public async Task A_client_that_resets_its_connection_in_the_middle_of_a_body_raises_no_alarm(string path)
    {
        await using TestExchange exchange = await TestExchange.StartAsync("""{ "accounts": [] }""");
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        byte[] head = Encoding.ASCII.GetBytes(
            $"POST {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {exchange.Server.ControlToken}\r\n"
            + "Content-Length: 100\r\nExpect: 100-continue\r\n\r\n");

        // Kestrel learns of a reset in two ways, and they race.
        for (int client = 0; client < 20; client++)
        {
            using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { LingerState = new(enable: true, seconds: 0) };
            await socket.ConnectAsync(IPAddress.Loopback, exchange.Server.RestAddress.Port, deadline.Token);
            await socket.SendAsync(head, deadline.Token);
            byte[] answer = new byte[100];
            int length = await socket.ReceiveAsync(answer, deadline.Token);
            Assert.StartsWith("HTTP/1.1 100", Encoding.ASCII.GetString(answer, 0, length));
        }

        // The one that remains is asking for the figures.
        await exchange.ShouldMeasure(("connections{protocol=rest}", 1));
        Assert.Empty(exchange.Notices);
    }
}

using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace BareKestrel;

/// <summary>Sends each body that is posted to every WebSocket, as it is.</summary>
internal sealed class Broadcast
{
    private readonly ConcurrentQueue<ChannelWriter<byte[]>> _subscribers = [];

    public async Task SubscribeAsync(HttpContext http)
    {
        var frames = Channel.CreateUnbounded<byte[]>(new() { SingleReader = true });
        _subscribers.Enqueue(frames.Writer);
        using WebSocket socket = await http.WebSockets.AcceptWebSocketAsync();
        await foreach (byte[] frame in frames.Reader.ReadAllAsync())
        {
            await socket.SendAsync(frame.AsMemory(), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }
    }

    public async Task PublishAsync(HttpContext http)
    {
        byte[] frame = new byte[http.Request.ContentLength!.Value];
        await http.Request.Body.ReadExactlyAsync(frame);
        foreach (ChannelWriter<byte[]> subscriber in _subscribers) subscriber.TryWrite(frame);
    }
}

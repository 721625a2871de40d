using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Tossup.Bench;

/// <summary>Just enough HTTP/1.1 to send ready-made requests. HttpClient would cost as much as the server.</summary>
internal sealed class HttpConnection : IDisposable
{
    private readonly byte[] _buffer = new byte[4096];

    public HttpConnection(int port)
    {
        Socket.ReceiveTimeout = (int)ServerProcess.Patience.TotalMilliseconds;
        Socket.Connect(IPAddress.Loopback, port);
    }

    public Socket Socket { get; } = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

    /// <param name="headers">Whole lines.</param>
    public static string Head(string method, string path, string headers) =>
        $"{method} {path} HTTP/1.1\r\nHost: {ServerProcess.Host}\r\n{headers}\r\n";

    public static byte[] Post(string path, string headers, ReadOnlySpan<byte> json)
    {
        string head = Head("POST", path, $"{headers}Content-Type: application/json\r\nContent-Length: {json.Length}\r\n");
        return [.. Encoding.UTF8.GetBytes(head), .. json];
    }

    public void Send(ReadOnlySpan<byte> request) => Socket.Send(request);

    /// <summary>The body of the next reply, if it has a Content-Length. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Receive(HttpStatusCode expected)
    {
        int received = 0, headLength;
        while ((headLength = _buffer.AsSpan(0, received).IndexOf("\r\n\r\n"u8)) < 0) received += Read(received);

        ReadOnlySpan<byte> head = _buffer.AsSpan(0, headLength);
        int bodyAt = headLength + "\r\n\r\n".Length, bodyLength = (int)Text.NumberAfter("Content-Length: "u8, head);
        while (received < bodyAt + bodyLength) received += Read(received);
        return Text.NumberAfter("HTTP/1.1 "u8, head) == (int)expected
            ? _buffer.AsSpan(bodyAt, bodyLength)
            : throw new IOException($"A request was refused: {Encoding.UTF8.GetString(_buffer, 0, received)}");
    }

    public void Dispose() => Socket.Dispose();

    private int Read(int at) => Socket.Receive(_buffer.AsSpan(at)) is > 0 and int count
        ? count
        : throw new IOException("The server closed the connection.");
}

/// <summary>Reads replies without parsing them.</summary>
internal static class Text
{
    /// <summary>Zero if there is no such label.</summary>
    public static long NumberAfter(ReadOnlySpan<byte> label, ReadOnlySpan<byte> text) =>
        text.IndexOf(label) is >= 0 and int at && Utf8Parser.TryParse(text[(at + label.Length)..], out long number, out _)
            ? number
            : 0;
}

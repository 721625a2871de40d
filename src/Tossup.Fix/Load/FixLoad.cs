using System.Buffers;
using System.Buffers.Text;
using System.Diagnostics;
using System.Net.Security;
using System.Net.Sockets;
using Tossup.Fix.Client;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Venue;

namespace Tossup.Fix.Load;

/// <param name="InFlight">The most that may be unanswered.</param>
/// <param name="PerSecond">A fixed rate to offer them at. Null sends each as soon as there is room.</param>
public readonly record struct Pace(int Requests, int InFlight, double? PerSecond = null);

/// <param name="Trades">How many of the requests were answered with a Trade.</param>
public readonly record struct LoadResult(int Requests, int Trades, TimeSpan Elapsed)
{
    public double PerSecond => Requests / Elapsed.TotalSeconds;
}

/// <summary>
/// One FIX session that sends an <see cref="OrderFlow"/> and waits for every answer. It blocks its caller's thread and
/// allocates nothing per request, because it shares the machine with the server that it measures.
/// </summary>
/// <remarks>Any refusal, a Logout or a broken connection throws <see cref="IOException"/>.</remarks>
public sealed class FixLoad(OrderFlow flow) : IDisposable
{
    public const int MostInFlight = 10_000;

    // No heartbeat falls due, however long a caller waits between runs.
    private const int HeartBtInt = 86_400;
    private const int PatienceMilliseconds = 30_000;

    // The server can start on one write while the next is being made.
    private const int RequestsPerWrite = 250;

    private readonly TcpClient _socket = new()
    {
        NoDelay = true,
        SendTimeout = PatienceMilliseconds,
        ReceiveTimeout = PatienceMilliseconds,
    };

    private readonly FixWriter _writer = new();
    private readonly FixInbox _inbox = new();
    private readonly byte[] _received = new byte[64 * 1024];
    private Stream _stream = Stream.Null;
    private long _awaitedId = flow.FirstId;

    /// <summary>Asks for one report per request, and that the orders end with the session.</summary>
    /// <param name="tls">Null for a plain connection.</param>
    public void LogOn(string host, int port, string keyId, SigningKey key, SslClientAuthenticationOptions? tls = null)
    {
        _socket.Connect(host, port);
        _stream = tls is null ? _socket.GetStream() : new SslStream(_socket.GetStream());
        (_stream as SslStream)?.AuthenticateAsClient(tls!);
        FixClient.BeginLogon(_writer, FixService.KalshiNR, keyId, key, HeartBtInt)
            .Add(Tag.SkipPendingExecReports, true)
            .Add(Tag.CancelOrdersOnDisconnect, true)
            .End();
        Send();
        ArraySegment<byte> reply;
        while (_inbox.Next(out reply) != FrameStatus.Complete) Receive();
        ThrowIfRefusal(reply);
    }

    /// <param name="answered">
    /// Hears how long each request took. At a fixed rate that counts from when it was due, so a stall is charged to every
    /// request that it held up.
    /// </param>
    public LoadResult Run(Pace pace, Action<TimeSpan>? answered = null, CancellationToken cancellation = default)
    {
        long[] dueAt = new long[pace.InFlight];
        double? interval = Stopwatch.Frequency / pace.PerSecond;
        long start = Stopwatch.GetTimestamp();
        int sent = 0, done = 0, trades = 0;
        while (done < pace.Requests)
        {
            cancellation.ThrowIfCancellationRequested();
            long now = Stopwatch.GetTimestamp();
            _writer.Stamp(DateTime.UtcNow);
            for (int last = Math.Min(pace.Requests, done + pace.InFlight); sent < last && DueAt(sent, now) <= now; sent++)
            {
                dueAt[sent % pace.InFlight] = DueAt(sent, now);
                flow.WriteNext(_writer);
                if ((sent + 1) % RequestsPerWrite == 0) Send();
            }

            Send();
            if (sent == done)
            {
                // A sleep is too coarse for anything sooner.
                Thread.Sleep(Stopwatch.GetElapsedTime(now, DueAt(sent, now)).TotalMilliseconds > 3 ? 1 : 0);
                continue;
            }

            Receive();
            now = Stopwatch.GetTimestamp();
            while (_inbox.Next(out ArraySegment<byte> message) == FrameStatus.Complete)
            {
                if (!IsAwaitedAnswer(message)) continue;

                if (ExecTypeOf(message) == ExecType.Trade) trades++;
                answered?.Invoke(Stopwatch.GetElapsedTime(dueAt[done % pace.InFlight], now));
                (done, _awaitedId) = (done + 1, _awaitedId + 1);
            }
        }

        return new LoadResult(done, trades, Stopwatch.GetElapsedTime(start));

        long DueAt(int request, long now) => interval is { } ticks ? start + (long)(request * ticks) : now;
    }

    /// <summary>Returns once the exchange has canceled the session's orders and freed its key.</summary>
    public void LogOut()
    {
        _writer.Stamp(DateTime.UtcNow);
        _writer.Begin(Messages.Logout).End();
        Send();
        _stream.CopyTo(Stream.Null);
    }

    public void Dispose()
    {
        _stream.Dispose();
        _socket.Dispose();
    }

    // Answers keep the order of the requests. Between them come the maker's Trades, which have older ids.
    private bool IsAwaitedAnswer(ReadOnlySpan<byte> message)
    {
        ThrowIfRefusal(message);
        return Utf8Parser.TryParse(After("\u000111="u8, message), out long id, out _) && id == _awaitedId;
    }

    private static void ThrowIfRefusal(ReadOnlySpan<byte> message)
    {
        bool isRefusal = After("\u000135="u8, message)[0] is (byte)'3' or (byte)'5' or (byte)'9' or (byte)'j';
        if (!isRefusal && ExecTypeOf(message) != ExecType.Rejected) return;

        FixText refusal = FixText.Decode(message);
        throw new IOException($"The load was refused with 35={refusal.Type.Value}: {refusal[Tag.Text] ?? "no reason given"}");
    }

    private static ExecType? ExecTypeOf(ReadOnlySpan<byte> message) =>
        After("\u0001150="u8, message) is [byte code, ..] ? (ExecType)code : null;

    // Far cheaper than walking the fields, and safe because no reply has a data field.
    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> label, ReadOnlySpan<byte> message) =>
        message.IndexOf(label) is >= 0 and int at ? message[(at + label.Length)..] : [];

    private void Send()
    {
        if (_writer.Written.IsEmpty) return;

        _stream.Write(_writer.Written);
        _writer.Clear();
    }

    private void Receive()
    {
        int count = _stream.Read(_received);
        if (count == 0) throw new IOException("The exchange closed the connection.");
        _inbox.Append(new ReadOnlySequence<byte>(_received, 0, count));
    }
}

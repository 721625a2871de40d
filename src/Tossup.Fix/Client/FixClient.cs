using System.Buffers;
using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Client;

/// <summary>A FIX initiator for trying messages by hand: it sends one, and collects all that comes back.</summary>
/// <remarks>Every call throws <see cref="IOException"/>, with the exchange's reason, if the session ends under it.</remarks>
public sealed class FixClient(Stream stream)
{
    private const int HeartBtInt = 30;

    private readonly FixWriter _writer = new();
    private readonly FixInbox _inbox = new();
    private readonly byte[] _received = new byte[16 * 1024];

    public async Task LogOnAsync(
        FixService service, string keyId, SigningKey key, IReadOnlyList<FixField> flags, CancellationToken cancellation)
    {
        EndWith(BeginLogon(_writer, service, keyId, key, HeartBtInt), flags);
        await FlushAsync(cancellation);
        await ReceiveAsync("The Logon was refused", cancellation);
    }

    /// <summary>Sends a message and returns its replies. A TestRequest follows it, whose answer marks their end.</summary>
    public async Task<IReadOnlyList<FixText>> ExchangeAsync(FixText request, CancellationToken cancellation)
    {
        string marker = Guid.NewGuid().ToString();
        _writer.Stamp(DateTime.UtcNow);
        _writer.Begin(Encoding.UTF8.GetBytes(request.Type.Value));
        EndWith(_writer, request.Body);
        _writer.Begin(Messages.TestRequest).Add(Tag.TestReqID, marker).End();
        await FlushAsync(cancellation);

        List<FixText> replies = [];
        while (true)
        {
            FixText reply = await ReceiveAsync("The exchange ended the session", cancellation);
            if (reply[Tag.TestReqID] == marker) return replies;
            replies.Add(reply);
        }
    }

    /// <summary>Logs out, and waits until the exchange has closed the connection and freed the key.</summary>
    public async Task LogOutAsync(CancellationToken cancellation)
    {
        _writer.Stamp(DateTime.UtcNow);
        _writer.Begin(Messages.Logout).End();
        await FlushAsync(cancellation);
        await stream.CopyToAsync(Stream.Null, cancellation);
    }

    /// <summary>A signed Logon, for a client that writes to the socket itself.</summary>
    public static byte[] EncodeLogon(
        FixService service, string keyId, SigningKey key, int heartBtInt, IReadOnlyList<FixField> flags)
    {
        FixWriter writer = BeginLogon(new FixWriter(), service, keyId, key, heartBtInt);
        EndWith(writer, flags);
        return writer.Written.ToArray();
    }

    /// <summary>Addresses a new writer, and begins its signed Logon. The caller may add flags, and ends it.</summary>
    internal static FixWriter BeginLogon(FixWriter writer, FixService service, string keyId, SigningKey key, int heartBtInt)
    {
        byte[] sender = Encoding.UTF8.GetBytes(keyId), target = Encoding.UTF8.GetBytes(service.ToString());
        byte[] sendingTime = new byte[FixTime.Length];
        DateTime now = DateTime.UtcNow;
        FixTime.Format(now, sendingTime);
        string signature = Convert.ToBase64String(key.Sign(LogonSignature.TextOf(sendingTime, "1"u8, sender, target)));

        writer.Address(sender, target);
        writer.Stamp(now);
        return writer.Begin(Messages.Logon).AddLogonFields(heartBtInt, resets: true).Add(Tag.RawData, signature);
    }

    private static void EndWith(FixWriter writer, IReadOnlyList<FixField> fields)
    {
        // FIX wants a header field, such as SenderSubID, before the body, wherever it was typed.
        foreach (FixField next in fields.OrderBy(each => !MessageDefinition.IsInHeader(each.Tag)))
        {
            writer.Add(next.Tag, next.Value);
        }

        writer.End();
    }

    private async Task FlushAsync(CancellationToken cancellation)
    {
        await stream.WriteAsync(_writer.Written.ToArray(), cancellation);
        _writer.Clear();
    }

    private async Task<FixText> ReceiveAsync(string ifLoggedOut, CancellationToken cancellation)
    {
        ArraySegment<byte> frame;
        while (_inbox.Next(out frame) is not FrameStatus.Complete and var status)
        {
            if (status == FrameStatus.TooLarge) throw new IOException("A reply is over 64 KB, which is more than can be shown.");

            int count = await stream.ReadAsync(_received, cancellation);
            if (count == 0) throw new IOException("The exchange closed the connection.");
            _inbox.Append(new ReadOnlySequence<byte>(_received, 0, count));
        }

        FixText message = FixText.Decode(frame);
        return message.Is(Messages.Logout) ? throw new IOException($"{ifLoggedOut}: {message[Tag.Text] ?? "Logout"}") : message;
    }
}

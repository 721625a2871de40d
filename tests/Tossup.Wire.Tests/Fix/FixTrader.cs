using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

/// <summary>
/// A FIX client on a bare socket that shares no code with the gateway. It can send anything, and it checks the framing,
/// numbering and common fields of all that it hears.
/// </summary>
internal sealed partial class FixTrader : IDisposable
{
    public const string Market = "HIGHNY-23DEC31";
    private static readonly string[] HeaderTags = ["43", "50", "57", "97", "115", "122", "128", "1128"];
    private static readonly int[] InEveryReport = [6, 11, 14, 17, 37, 38, 39, 54, 55, 150, 151];

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly TimeProvider _clock;
    private readonly TestKey _key;
    private readonly byte[] _buffer = new byte[8192];
    private string _unread = "";
    private bool _keepsOrderQty;
    private int? _lastHeard = 0;
    private (long Clock, long Event) _lastExecId;

    public FixTrader(TestKey key, int port, FixService service, TimeProvider clock)
    {
        (_clock, _key, SenderCompID, TargetCompID) = (clock, key, key.Id, service.ToString());
        _socket.Connect(IPAddress.Loopback, port);
    }

    public string SenderCompID { get; set; }
    public string TargetCompID { get; set; }
    public int NextSeqNum { get; set; } = 1;
    public TimeSpan ClockError { get; set; }

    /// <summary>The market of the orders that follow.</summary>
    public string Symbol { get; set; } = Market;
    public List<FixReply> Heard { get; } = [];

    public static string TimeText(DateTimeOffset time) => time.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture);

    public FixTrader LogsOn(string fields, Func<byte[], byte[]>? sign = null, bool withLength = true) =>
        SendsBytes(Logon(fields, sign, withLength));

    /// <summary>A Logon whose RawData is signed by the trader's key, or by <paramref name="sign"/>.</summary>
    public byte[] Logon(string fields, Func<byte[], byte[]>? sign = null, bool withLength = true)
    {
        string time = Now();
        byte[] text = Encoding.ASCII.GetBytes(string.Join('\u0001', time, "A", NextSeqNum, SenderCompID, TargetCompID));
        string signature = Convert.ToBase64String(sign is null ? _key.Signer.Sign(text) : sign(text));
        _keepsOrderQty = fields.Contains("21008=Y", StringComparison.Ordinal);
        if (!fields.Contains("141=Y", StringComparison.Ordinal)) _lastHeard = null;
        return Frame($"35=A|{fields}|{(withLength ? $"95={signature.Length}|" : "")}96={signature}", time);
    }

    public FixTrader Buys(string id, decimal quantity, decimal at, string more = "") => Sends(Order(id, 1, quantity, at, more));

    public FixTrader Sells(string id, decimal quantity, decimal at, string more = "") => Sends(Order(id, 2, quantity, at, more));

    public FixTrader CancelsBuy(string order, string id, string more = "") =>
        Sends($"35=F|11={id}|41={order}|54=1|55={Symbol}|{more}");

    public FixTrader ReplacesBuy(string order, string id, decimal quantity, string more = "") =>
        Sends($"35=G|11={id}|41={order}|38={quantity}|40=2|54=1|55={Symbol}|{more}");

    public string Order(string id, int side, decimal quantity, decimal price, string more = "") =>
        $"35=D|11={id}|38={quantity}|40=2|44={price}|54={side}|55={Symbol}|{more}";

    /// <summary>Expects the next message to leave out a number.</summary>
    public FixTrader MissesOne()
    {
        _lastHeard++;
        return this;
    }

    public FixTrader Sends(string message) => SendsBytes(Frame(message));

    /// <summary>Sends a message under an earlier number, as a possible duplicate.</summary>
    public FixTrader Resends(int seqNum, string message)
    {
        (int next, NextSeqNum) = (NextSeqNum, seqNum);
        Sends($"{message}|43=Y|122={Now()}");
        NextSeqNum = next;
        return this;
    }

    /// <summary>Asks a drop copy for reports, whose ExecIDs may be below those already heard.</summary>
    public FixTrader AsksForReports(string range)
    {
        _lastExecId = default;
        return Sends($"35=U1|{range}");
    }

    public FixTrader SendsBytes(ReadOnlySpan<byte> bytes)
    {
        _socket.Send(bytes);
        return this;
    }

    /// <summary>Sends the fields exactly in this order, even if one of them belongs in the header.</summary>
    public FixTrader SendsAsWritten(string message) => SendsBytes(Frame(message, sortsHeader: false));

    /// <summary>Sends a Logon that resets the numbers of both sides in mid-session.</summary>
    public FixTrader Resets(string fields)
    {
        (NextSeqNum, _lastHeard) = (1, null);
        return LogsOn(fields);
    }

    /// <summary>Wraps <c>35=X|fields</c> in a header and a trailer, and uses up a sequence number.</summary>
    public byte[] Frame(string message, string? time = null, string version = "FIXT.1.1", bool sortsHeader = true)
    {
        string[] fields = message.Split('|', StringSplitOptions.RemoveEmptyEntries);
        string[] header = [fields[0], $"34={NextSeqNum++}", $"49={SenderCompID}", $"56={TargetCompID}", $"52={time ?? Now()}"];
        IEnumerable<string> rest = fields[1..].OrderBy(each => sortsHeader && !HeaderTags.Contains(each.Split('=')[0]));
        string body = string.Concat(header.Concat(rest).Select(each => each + '\u0001'));
        string start = $"8={version}\u00019={body.Length}\u0001{body}";
        return Encoding.Latin1.GetBytes($"{start}10={CheckSum(start):000}\u0001");
    }

    /// <summary>Checks that exactly these messages have come since the last call, each by some of its fields.</summary>
    public async Task<FixReply[]> Hears(params string[] expected)
    {
        FixReply[] replies = await HearsAll();
        Assert.True(replies.Length == expected.Length, $"Expected {expected.Length} but got:\n{string.Join('\n', replies)}");
        return [.. replies.Zip(expected, (reply, fields) => reply.ShouldHave(fields))];
    }

    /// <summary>Everything up to the answer to a TestRequest, which the exchange sends behind all earlier replies.</summary>
    public async Task<FixReply[]> HearsAll()
    {
        Sends("35=1|112=caught-up");
        List<FixReply> replies = [];
        while (await HearsNext() is var reply && reply[112] != "caught-up") replies.Add(reply);
        return [.. replies];
    }

    public async Task<FixReply> HearsNext() =>
        await ReceiveAsync() ?? throw new IOException($"The connection closed after {Heard.LastOrDefault()}");

    /// <summary>Checks that a Logout with this in its Text comes next, and that the exchange then hangs up.</summary>
    public async Task IsLoggedOut(string because = "")
    {
        Assert.Contains(because, (await HearsNext()).ShouldHave("35=5")[58], StringComparison.Ordinal);
        await IsDisconnected();
    }

    public async Task IsDisconnected() => Assert.Null(await ReceiveAsync());

    /// <summary>Says that nothing more will come, and returns all that the exchange still sends, unchecked.</summary>
    public async Task<string> HangsUp()
    {
        try
        {
            _socket.Shutdown(SocketShutdown.Send);
            while (await _socket.ReceiveAsync(_buffer).WaitAsync(TestExchange.Deadline) is > 0 and int count)
            {
                _unread += Encoding.Latin1.GetString(_buffer, 0, count);
            }
        }
        catch (SocketException)
        {
            // The exchange hung up first.
        }

        return _unread.Replace('\u0001', '|');
    }

    public void Dispose() => _socket.Dispose();

    private static int CheckSum(string text) => text.Sum(character => character) % 256;

    [GeneratedRegex("^(8=FIXT\\.1\\.1\u00019=([1-9][0-9]*)\u0001(35=.*?\u0001))10=([0-9]{3})\u0001", RegexOptions.Singleline)]
    private static partial Regex WholeMessage();

    private string Now() => TimeText(_clock.GetUtcNow() + ClockError);

    private async Task<FixReply?> ReceiveAsync()
    {
        Match match;
        while (!(match = WholeMessage().Match(_unread)).Success)
        {
            int count = await _socket.ReceiveAsync(_buffer).WaitAsync(TestExchange.Deadline);
            if (count == 0) return _unread == "" ? null : throw new IOException($"The stream ends with {_unread}");
            _unread += Encoding.Latin1.GetString(_buffer, 0, count);
        }

        _unread = _unread[match.Length..];
        Assert.Equal($"{match.Groups[3].Length}", match.Groups[2].Value);
        Assert.Equal($"{CheckSum(match.Groups[1].Value):000}", match.Groups[4].Value);

        var reply = new FixReply(match.Value.Replace('\u0001', '|'));
        Heard.Add(reply);
        if (reply[43] != "Y")
        {
            if (_lastHeard is int last) reply.ShouldHave($"34={last + 1}");
            _lastHeard = (int)reply.Number(34);
        }

        Assert.DoesNotContain("=|", reply.Text, StringComparison.Ordinal);
        if (reply[35] == "8") CheckReport(reply);
        return reply;
    }

    private void CheckReport(FixReply report)
    {
        Assert.DoesNotContain(InEveryReport, tag => report[tag] == "");
        if (!_keepsOrderQty) Assert.Equal(report.Number(38), report.Number(14) + report.Number(151));
        bool isUnstored = report[150] is "A" or "6" or "E" || report[58] == "EXCHANGE_UNAVAILABLE";
        if (report[43] == "Y") return;

        Assert.True(isUnstored == (report[17] == "-1;-1"), $"Exactly the reports that are not stored have -1;-1: {report}");
        if (isUnstored) return;

        long[] parts = [.. report[17].Split(';').Select(long.Parse)];
        Assert.True((parts[0], parts[1]).CompareTo(_lastExecId) > 0, $"ExecID must rise: {report}");
        _lastExecId = (parts[0], parts[1]);
    }
}

using System.Text;
using System.Threading.Channels;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;
using QuickFix.Transport;
using Tossup.Fix;

namespace Tossup.Wire.Tests.Fix;

/// <summary>An unmodified QuickFIX/n initiator, set up as Kalshi's users set it up: it only signs its Logon.</summary>
internal sealed class QuickFixTrader : IApplication, IDisposable
{
    private readonly TestKey _key;
    private readonly string _flags;
    private readonly SocketInitiator _initiator;
    private readonly TaskCompletionSource<SessionID> _session = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Channel<FixReply> _replies = Channel.CreateUnbounded<FixReply>();

    private QuickFixTrader(TestKey key, int port, string flags)
    {
        (_key, _flags) = (key, flags);
        var settings = new SessionSettings(new StringReader($"""
            [DEFAULT]
            ConnectionType=initiator
            NonStopSession=Y
            UseDataDictionary=N
            [SESSION]
            BeginString=FIXT.1.1
            DefaultApplVerID=FIX.5.0SP2
            SenderCompID={key.Id}
            TargetCompID=KalshiNR
            SocketConnectHost=127.0.0.1
            SocketConnectPort={port}
            HeartBtInt=30
            ResetOnLogon=Y
            """));
        _initiator = new SocketInitiator(this, new MemoryStoreFactory(), settings, new NullLogFactory());
    }

    /// <summary>QuickFIX/n allows one session per key id in a process, so tests that run together need different keys.</summary>
    /// <param name="flags">Fields for the Logon, such as <c>21011=Y</c>.</param>
    public static async Task<QuickFixTrader> LogOnAsync(TestExchange exchange, string account, string flags = "", int key = 0)
    {
        var trader = new QuickFixTrader(exchange.Key(account, key), exchange.FixPort(FixService.KalshiNR), flags);
        try
        {
            trader._initiator.Start();
            await trader._session.Task.WaitAsync(TestExchange.Deadline);
            return trader;
        }
        catch
        {
            trader.Dispose();
            throw;
        }
    }

    /// <summary>Sends <c>35=X|fields</c>. QuickFIX/n makes the header, and puts the fields in its own order.</summary>
    public QuickFixTrader Sends(string fields)
    {
        Assert.True(Session.SendToTarget(Fill(new Message(), fields), _session.Task.Result));
        return this;
    }

    /// <summary>Checks the next messages that reach the application, each by some of its fields.</summary>
    public async Task<FixReply[]> Hears(params string[] expected)
    {
        List<FixReply> replies = [];
        foreach (string fields in expected)
        {
            replies.Add((await _replies.Reader.ReadAsync().AsTask().WaitAsync(TestExchange.Deadline)).ShouldHave(fields));
        }

        return [.. replies];
    }

    public void Dispose()
    {
        _initiator.Stop(force: true);
        _initiator.Dispose();
    }

    void IApplication.ToAdmin(Message message, SessionID sessionID)
    {
        string type = message.Header.GetString(Tags.MsgType);
        if (type == MsgType.REJECT) _replies.Writer.TryComplete(new IOException($"QuickFIX/n rejected: {Read(message)}"));
        if (type != MsgType.LOGON) return;

        int[] signed = [Tags.SendingTime, Tags.MsgType, Tags.MsgSeqNum, Tags.SenderCompID, Tags.TargetCompID];
        byte[] text = Encoding.ASCII.GetBytes(string.Join('\u0001', signed.Select(message.Header.GetString)));
        Fill(message, _flags).SetField(new RawData(Convert.ToBase64String(_key.Signer.Sign(text))));
    }

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        FixReply reply = Read(message);
        if (reply[Tags.MsgType] == MsgType.REJECT) _replies.Writer.TryWrite(reply);
        if (reply[Tags.MsgType] == MsgType.LOGOUT) _session.TrySetException(new IOException($"The Logon was refused: {reply}"));
    }

    void IApplication.FromApp(Message message, SessionID sessionID) => _replies.Writer.TryWrite(Read(message));

    void IApplication.OnLogon(SessionID sessionID) => _session.TrySetResult(sessionID);

    void IApplication.OnLogout(SessionID sessionID) => _replies.Writer.TryComplete();

    void IApplication.ToApp(Message message, SessionID sessionID)
    {
    }

    void IApplication.OnCreate(SessionID sessionID)
    {
    }

    private static FixReply Read(Message message) => new(message.ConstructString().Replace('\u0001', '|'));

    private static Message Fill(Message message, string fields)
    {
        foreach (string[] pair in fields.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('=', 2)))
        {
            var field = new StringField(int.Parse(pair[0], provider: null), pair[1]);
            (field.Tag == Tags.MsgType ? message.Header : (FieldMap)message).SetField(field);
        }

        return message;
    }
}

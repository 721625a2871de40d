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
    private readonly SessionID _id;
    private readonly SettingsDictionary _settings;
    private readonly bool _recovers;
    private readonly Channel<FixReply> _replies = Channel.CreateUnbounded<FixReply>();
    private TaskCompletionSource _loggedOn = NewSignal();
    private TaskCompletionSource _loggedOut = NewSignal();

    /// <summary>QuickFIX/n allows one session per key id in a process, so tests that run together need different keys.</summary>
    /// <param name="flags">Fields for the Logon, such as <c>21011=Y</c>.</param>
    /// <param name="settingsText">Null is the least that connects, with no dictionary.</param>
    public QuickFixTrader(TestKey key, FixService service, string flags, string? settingsText = null)
    {
        (_key, _flags, _recovers) = (key, flags, service is FixService.KalshiRT or FixService.KalshiPT);
        var settings = new SessionSettings(new StringReader(settingsText ?? $"""
            [DEFAULT]
            ConnectionType=initiator
            NonStopSession=Y
            ReconnectInterval=1
            UseDataDictionary=N
            [SESSION]
            BeginString=FIXT.1.1
            DefaultApplVerID=FIX.5.0SP2
            SenderCompID={key.Id}
            TargetCompID={service}
            SocketConnectHost=127.0.0.1
            HeartBtInt=30
            ResetOnLogon={(_recovers ? "N" : "Y")}
            """));
        _id = settings.GetSessions().Single();
        _settings = settings.Get(_id);
        _initiator = new SocketInitiator(this, new MemoryStoreFactory(), settings, new NullLogFactory(), new PlainMessages());
    }

    public Task Disconnected => _loggedOut.Task.WaitAsync(TestExchange.Deadline);

    public static async Task<QuickFixTrader> LogOnAsync(TestExchange exchange, string account, string flags = "", int key = 0)
    {
        var trader = new QuickFixTrader(exchange.Key(account, key), FixService.KalshiNR, flags);
        try
        {
            await trader.ConnectAsync(exchange.FixPort());
            return trader;
        }
        catch
        {
            trader.Dispose();
            throw;
        }
    }

    /// <summary>Logs on, the first time or after <see cref="Disconnected"/>.</summary>
    /// <param name="port">Null leaves that of the settings.</param>
    public Task ConnectAsync(int? port = null)
    {
        (_loggedOn, _loggedOut) = (NewSignal(), NewSignal());
        if (port is int given) _settings.SetLong(SessionSettings.SOCKET_CONNECT_PORT, given);
        if (Session.LookupSession(_id) is { } session) session.Logon();
        else _initiator.Start();
        return _loggedOn.Task.WaitAsync(TestExchange.Deadline);
    }

    /// <summary>Sends <c>35=X|fields</c>. QuickFIX/n makes the header, and puts the fields in its own order.</summary>
    public QuickFixTrader Sends(string fields)
    {
        // With no connection, a session that recovers numbers the message and keeps it until it is asked for.
        Assert.True(Session.SendToTarget(Fill(new Message(), fields), _id) || _recovers);
        return this;
    }

    /// <summary>Like <see cref="Sends"/>, but the session's dictionary reads its repeating groups and checks it.</summary>
    public QuickFixTrader SendsValid(string fields)
    {
        Session session = Session.LookupSession(_id)!;
        var message = new Message();
        message.FromString(
            $"8=FIXT.1.1|9=0|{fields}|10=000|".Replace('|', '\u0001'), false,
            session.SessionDataDictionary, session.ApplicationDataDictionary);
        Assert.True(session.Send(message));
        QuickFix.DataDictionary.DataDictionary.Validate(
            message, session.SessionDataDictionary, session.ApplicationDataDictionary, "FIXT.1.1", fields.Split('|', '=')[1]);
        return this;
    }

    /// <summary>Checks the next messages that reach the application, each by some of its fields.</summary>
    public async Task<FixReply[]> Hears(params string[] expected)
    {
        List<FixReply> replies = [];
        foreach (string fields in expected) replies.Add((await HearsNext()).ShouldHave(fields));
        return [.. replies];
    }

    public Task<FixReply> HearsNext() => _replies.Reader.ReadAsync().AsTask().WaitAsync(TestExchange.Deadline);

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
        if (reply[Tags.MsgType] == MsgType.LOGOUT) _loggedOn.TrySetException(new IOException($"The Logon was refused: {reply}"));
    }

    void IApplication.FromApp(Message message, SessionID sessionID) => _replies.Writer.TryWrite(Read(message));

    void IApplication.OnLogon(SessionID sessionID) => _loggedOn.TrySetResult();

    void IApplication.OnLogout(SessionID sessionID)
    {
        // It must not dial the old port again, which another test may have by now.
        Session.LookupSession(sessionID)?.Logout();
        if (!_recovers) _replies.Writer.TryComplete();
        _loggedOut.TrySetResult();
    }

    void IApplication.ToApp(Message message, SessionID sessionID)
    {
    }

    void IApplication.OnCreate(SessionID sessionID)
    {
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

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

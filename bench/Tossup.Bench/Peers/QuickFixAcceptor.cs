using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;

namespace Tossup.Bench;

/// <summary>QuickFIX/n at its fastest: no log, dictionary or stored messages, and one short report for each request.</summary>
internal sealed class QuickFixAcceptor : IApplication
{
    private Session? _session;

    public static void Serve(string port)
    {
        var settings = new SessionSettings(new StringReader($"""
            [DEFAULT]
            ConnectionType=acceptor
            SocketAcceptHost={ServerProcess.Host}
            SocketAcceptPort={port}
            SocketNodelay=Y
            NonStopSession=Y
            UseDataDictionary=N
            PersistMessages=N
            [SESSION]
            BeginString=FIXT.1.1
            DefaultApplVerID=FIX.5.0SP2
            SenderCompID=KalshiNR
            TargetCompID={Peer.Client}
            """));
        using var acceptor =
            new ThreadedSocketAcceptor(new QuickFixAcceptor(), new MemoryStoreFactory(), settings, new NullLogFactory());
        acceptor.Start();
        Thread.Sleep(Timeout.Infinite);
    }

    public void OnLogon(SessionID sessionID) => _session = Session.LookupSession(sessionID);

    public void FromApp(Message message, SessionID sessionID)
    {
        var report = new Message();
        report.Header.SetField(new MsgType(MsgType.EXECUTION_REPORT));
        report.SetField(new ClOrdID(message.GetString(Tags.ClOrdID)));
        report.SetField(new Symbol(message.GetString(Tags.Symbol)));
        report.SetField(new Side(message.GetChar(Tags.Side)));
        report.SetField(new OrderID("1"));
        report.SetField(new ExecID("1"));
        report.SetField(new ExecType(ExecType.NEW));
        report.SetField(new OrdStatus(OrdStatus.NEW));
        report.SetField(new StringField(Tags.CumQty, "0"));
        report.SetField(new StringField(Tags.LeavesQty, "1"));
        _session!.Send(report);
    }

    public void OnCreate(SessionID sessionID) { }
    public void OnLogout(SessionID sessionID) { }
    public void FromAdmin(Message message, SessionID sessionID) { }
    public void ToAdmin(Message message, SessionID sessionID) { }
    public void ToApp(Message message, SessionID sessionID) { }
}

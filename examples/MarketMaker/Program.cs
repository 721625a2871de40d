// Quotes both sides of a market over FIX, inside an order group that pulls the quotes if they trade too fast.
//
//   tossup fix config --account alice > alice.cfg
//   dotnet run --project examples/MarketMaker -- alice.cfg HIGHNY-23DEC31
using System.Security.Cryptography;
using System.Text;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Logger;
using QuickFix.Store;
using QuickFix.Transport;

if (args is not [string settingsFile, string ticker])
{
    Console.Error.WriteLine("Give a file from `tossup fix config`, and a market's ticker.");
    return 2;
}

var settings = new SessionSettings(settingsFile);
using var key = RSA.Create();
key.ImportFromPem(File.ReadAllText(settings.Get(settings.GetSessions().Single()).GetString("PrivateKeyFile")));

var maker = new Maker(key, ticker);
using var initiator = new SocketInitiator(
    maker, new MemoryStoreFactory(), settings, new FileLogFactory(settings), new PlainMessages());
initiator.Start();
Console.WriteLine(await maker.Stopped.Task);
initiator.Stop();
return 0;

internal sealed class Maker(RSA key, string ticker) : IApplication
{
    private const int Bid = 48, Ask = 52, Size = 10;

    // The exchange pulls every quote once this many contracts have traded within 15 seconds.
    private const int ContractsLimit = 20;

    // Kalshi's own tags.
    private const int CancelOrdersOnDisconnect = 8013, OrderGroupID = 20130, OrderGroupAction = 20131, OrderGroupLimit = 20132;

    private string _group = "";

    public TaskCompletionSource<string> Stopped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void ToAdmin(Message message, SessionID sessionID)
    {
        if (message.Header.GetString(Tags.MsgType) != MsgType.LOGON) return;

        int[] signed = [Tags.SendingTime, Tags.MsgType, Tags.MsgSeqNum, Tags.SenderCompID, Tags.TargetCompID];
        byte[] text = Encoding.ASCII.GetBytes(string.Join('\u0001', signed.Select(message.Header.GetString)));
        byte[] signature = key.SignData(text, HashAlgorithmName.SHA256, RSASignaturePadding.Pss);
        message.SetField(new RawData(Convert.ToBase64String(signature)));
        message.SetField(new BooleanField(CancelOrdersOnDisconnect, true));
    }

    public void OnLogon(SessionID sessionID) =>
        Send(sessionID, "UOG", new IntField(OrderGroupAction, 1), new IntField(OrderGroupLimit, ContractsLimit));

    public void FromApp(Message message, SessionID sessionID)
    {
        string Field(int tag) => message.IsSetField(tag) ? message.GetString(tag) : "";
        string side = Field(Tags.Side) == "1" ? "bid" : "ask";

        switch (message.Header.GetString(Tags.MsgType), Field(Tags.ExecType))
        {
            case ("UOH", _):
                _group = Field(OrderGroupID);
                Quote(sessionID, Side.BUY);
                Quote(sessionID, Side.SELL);
                break;
            case ("8", "0"):
                Console.WriteLine($"Quoting {side} {Field(Tags.LeavesQty)} at {Field(Tags.Price)}");
                break;
            case ("8", "F"):
                Console.WriteLine($"Traded {side} {Field(Tags.LastQty)} at {Field(Tags.LastPx)}");
                if (message.GetDecimal(Tags.LeavesQty) == 0) Quote(sessionID, message.GetChar(Tags.Side));
                break;
            case ("8", "4" or "8") or ("j", _):
                // A real maker would think again about its prices, reset the group with 20131=2, and go on.
                Stopped.TrySetResult($"Stopped: {Field(Tags.Text)}");
                break;
        }
    }

    public void FromAdmin(Message message, SessionID sessionID)
    {
        if (message.IsSetField(Tags.Text)) Stopped.TrySetResult($"Stopped: {message.GetString(Tags.Text)}");
    }

    public void OnLogout(SessionID sessionID) => Stopped.TrySetResult("Stopped: the session ended");

    public void OnCreate(SessionID sessionID) { }

    public void ToApp(Message message, SessionID sessionID) { }

    private static void Send(SessionID session, string type, params IField[] fields)
    {
        var message = new Message();
        message.Header.SetField(new MsgType(type));
        foreach (IField field in fields) message.SetField(field);
        Session.SendToTarget(message, session);
    }

    private void Quote(SessionID session, char side) => Send(
        session,
        "D",
        new ClOrdID(Guid.NewGuid().ToString()),
        new Symbol(ticker),
        new Side(side),
        new OrdType(OrdType.LIMIT),
        new Price(side == Side.BUY ? Bid : Ask),
        new OrderQty(Size),
        new StringField(OrderGroupID, _group));
}

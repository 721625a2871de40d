using System.Text;
using Tossup.Fix;
using Tossup.Fix.Client;

namespace Tossup.Bench;

/// <summary>Each way to misbehave, on each protocol.</summary>
internal static class Nuisances
{
    private const string LoggedOn = "\u000135=A\u0001";
    private const string Ok = "HTTP/1.1 200";
    private const string Subscribed = "\"subscribed\"";

    public static Nuisance[] Against(SoakedVenue venue)
    {
        (int nr, int rt) = (venue.Exchange.FixPort("KalshiNR"), venue.Exchange.FixPort("KalshiRT"));
        (int http, Signer anyone) = (venue.Exchange.Process.Port, venue.NewSigner());
        byte[] status = Get("/exchange/status"), order = HttpConnection.Post(RestDriver.Path, headers: "", new byte[1000]);
        byte[] pages = [.. Enumerable.Repeat(Get("/markets"), 400).SelectMany(request => request)];
        return
        [
            new("FIX: hears every report, and never reads", nr, Manner.Deaf, LoggedOn, Logons(2, FixService.KalshiNR, 86_400)),
            new("FIX: half a Logon", nr, Manner.Silent, null, Times(10, () => "8=FIXT.1.1\u00019=300\u000135=A"u8.ToArray())),
            new("FIX: silent after its Logon", rt, Manner.Silent, LoggedOn, Logons(3, FixService.KalshiRT, 5)),
            new("FIX: storm on KalshiNR", nr, Manner.Hasty, LoggedOn, Logons(2, FixService.KalshiNR, 30)),
            new("FIX: storm on KalshiRT", rt, Manner.Hasty, LoggedOn, Logons(2, FixService.KalshiRT, 30)),
            new("REST: asks for 400 pages, and never reads", http, Manner.Deaf, Ok, Times(2, () => pages)),
            new("REST: half the headers", http, Manner.Silent, null, Times(10, () => status[..^10])),
            new("REST: half the body", http, Manner.Silent, null, Times(10, () => order[..^500])),
            new("REST: silent after one request", http, Manner.Silent, Ok, Times(10, () => status)),
            new("REST: storm", http, Manner.Hasty, Ok, Times(4, () => status)),
            new("WebSocket: follows the book, and never reads", http, Manner.Deaf, Subscribed, Times(2, Subscription)),
            new("WebSocket: half a frame", http, Manner.Silent, "HTTP/1.1 101", Times(10, () => Subscription()[..^20])),
            new("WebSocket: storm", http, Manner.Hasty, Subscribed, Times(4, Subscription)),
        ];

        byte[] Subscription() =>
            [.. Subscriber.Upgrade(anyone.HeaderLines("GET", Subscriber.Path)), .. Subscriber.Command(SoakedVenue.BusyMarket)];

        Func<byte[]>[] Logons(int clients, FixService service, int heartBtInt) =>
        [
            .. Enumerable.Range(0, clients).Select(_ => venue.NewSigner())
                .Select(signer => (Func<byte[]>)(() => Logon(signer, service, heartBtInt))),
        ];
    }

    private static Func<byte[]>[] Times(int clients, Func<byte[]> opening) => [.. Enumerable.Repeat(opening, clients)];

    private static byte[] Get(string route) =>
        Encoding.UTF8.GetBytes(HttpConnection.Head("GET", ServedExchange.Rest + route, ""));

    /// <summary>On KalshiNR it listens to the busy account. On KalshiRT it writes to the journal as it comes and goes.</summary>
    private static byte[] Logon(Signer signer, FixService service, int heartBtInt)
    {
        const string SkipPendingExecReports = "21011=Y", ListenerSession = "20126=Y", CancelOrdersOnDisconnect = "8013=Y";
        string role = service == FixService.KalshiNR ? ListenerSession : CancelOrdersOnDisconnect;
        string flags = $"{SkipPendingExecReports}|{role}";
        return FixClient.EncodeLogon(service, signer.Id, signer.Key, heartBtInt, FixText.ParseFields(flags));
    }
}

using System.Net;
using Microsoft.AspNetCore.Connections;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Fix.Sessions;

/// <summary>Tells the operator's log when a session began, and why it ended. A refused Logon is logged as a refusal.</summary>
internal sealed class SessionRecord(TradingVenue venue, ConnectionContext connection, string service)
{
    private (string Account, string Key)? _client;
    private volatile bool _wasSlow;

    public void LoggedOn(string key, MemberId member)
    {
        _client = (venue.Directory[member].Name, key);
        Write("fix_logon", "logged on to", reason: null);
    }

    public void DropAsSlow()
    {
        _wasSlow = true;
        connection.Abort();
    }

    /// <param name="logoutText">Null if there was no Logout.</param>
    public void Ended(string? logoutText) => Write("fix_logout", "left", logoutText switch
    {
        _ when _wasSlow => "it fell too far behind in reading",
        null => "the connection closed without a Logout",
        "" => "it logged out",
        _ => logoutText,
    });

    private void Write(string name, string verb, string? reason)
    {
        if (_client is not (string account, string key)) return;

        string? address = (connection.RemoteEndPoint as IPEndPoint)?.Address.ToString();
        venue.Record(new LogLine(
            Severity.Info,
            name,
            $"{account} {verb} {service} with key {key} from {address}{(reason is null ? "" : $": {reason}")}",
            ("account", account),
            ("key", key),
            ("session", service),
            ("address", address),
            ("reason", reason)));
    }
}

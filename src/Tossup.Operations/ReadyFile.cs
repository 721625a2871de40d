using System.Diagnostics;

namespace Tossup.Operations;

/// <summary>ready.json: how other programs find a running exchange.</summary>
/// <param name="Origin">The scheme, host and port of everything that speaks HTTP.</param>
/// <param name="FixPorts">By session type.</param>
/// <param name="CertificateFile">Null without TLS.</param>
public sealed record ReadyFile(
    string Origin,
    string ControlToken,
    string FixHost,
    IReadOnlyDictionary<string, int> FixPorts,
    IReadOnlyList<AccountCard> Accounts,
    int ProcessId,
    string? CertificateFile)
{
    public const string Name = "ready.json";
    public const string RestPrefix = "/trade-api/v2";

    /// <summary>False for a sandbox.</summary>
    public bool IsVenue { get; init; }

    public string Rest => Origin + RestPrefix;
    public string WebSocket => $"ws{Origin["http".Length..]}/trade-api/ws/v2";
    public string Console => $"{Origin}/#token={ControlToken}";
    public string Control => Origin + ControlRoutes.Prefix;

    /// <summary>False if its exchange was killed, and so could not remove it.</summary>
    public bool HasLiveProcess
    {
        get
        {
            try
            {
                using var process = Process.GetProcessById(ProcessId);
                return true;
            }
            catch (ArgumentException)
            {
                return false;
            }
        }
    }

    /// <summary>Null if there is none.</summary>
    public static ReadyFile? Read(string home)
    {
        string path = Path.Combine(home, Name);
        return File.Exists(path) ? Parse(File.ReadAllBytes(path), path) : null;
    }

    public static ReadyFile Parse(byte[] json, string path = Name)
    {
        var source = new JsonSource(json, (place, cause) => RefusalException.InvalidRequest($"{path}:{place}: {cause}"));
        var ready = new Fields(
            source.Parse(Name) is [JsonInput only] ? only : throw source.FaultAt(0, "this must be one JSON object"), Name);
        var fix = new Fields(ready.Required("fix"), "fix");
        JsonInput rest = ready.Required("rest");
        return new ReadyFile(
            Uri.TryCreate(rest.AsText(), UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https"
                ? address.GetLeftPart(UriPartial.Authority)
                : throw rest.MustBe("an HTTP address"),
            ready.Required("control_token").AsText(),
            fix.Required("host").AsText(),
            fix.All.Where(field => field.Name != "host").ToDictionary(
                port => port.Name, port => (int)port.AsUnits(0, 1, ushort.MaxValue)),
            AccountCard.ReadAll(ready),
            ready.Required("pid").AsIndex(),
            address.Scheme == "https" ? ready.Required("certificate").AsText() : null)
        {
            IsVenue = ready["venue"]?.AsFlag() ?? false,
        };
    }

    public string ToJson() => JsonText.OfObject(
        json =>
        {
            json.WriteString("rest", Rest);
            json.WriteString("ws", WebSocket);
            json.WriteString("console", Console);
            json.WriteString("control", Control);
            json.WriteString("control_token", ControlToken);
            if (CertificateFile is not null) json.WriteString("certificate", CertificateFile);
            json.WriteStartObject("fix");
            json.WriteString("host", FixHost);
            foreach ((string service, int port) in FixPorts) json.WriteNumber(service, port);
            json.WriteEndObject();
            AccountCard.WriteAll(json, Accounts);
            if (IsVenue) json.WriteBoolean("venue", true);
            json.WriteNumber("pid", ProcessId);
        },
        indented: true) + "\n";
}

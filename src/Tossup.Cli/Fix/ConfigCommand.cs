using System.CommandLine;
using System.Security.Cryptography.X509Certificates;
using Tossup.Fix;
using Tossup.Fix.Dictionary;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli.Fix;

/// <summary><c>tossup fix config</c>: prints QuickFIX settings, and puts the files that they name in the home folder.</summary>
internal static class ConfigCommand
{
    private static readonly Option<FixService> Session = FixCommand.SessionOption("The kind of session");

    public static Command Create()
    {
        var command = new Command("config", "Print QuickFIX settings for the running exchange")
        {
            Caller.AccountOption, Caller.KeyOption, Session,
        };
        command.SetAction(Print);
        return command.WithExamples(
            "tossup fix config --account alice > alice.cfg", "tossup fix config --account alice --key 1 --session KalshiMD");
    }

    private static void Print(ParseResult parsed)
    {
        (ReadyFile server, FixService service) = (ServerFinder.Find(parsed), parsed.GetValue(Session));
        KeyCard key = Caller.KeyOf(server, parsed.GetValue(Caller.AccountOption), parsed.GetValue(Caller.KeyOption));
        string folder = Path.GetFullPath(Path.Combine(parsed.GetRequiredValue(ServerFinder.HomeOption), "quickfix"));
        PrivateFiles.CreateFolder(folder);

        // A user's id is the same after a restart on --data, and new on a new exchange, whose numbers start from 1.
        string store = Path.Combine(folder, $"store-{server.Accounts.First(account => account.Keys.Contains(key)).UserId}");
        string[] lines =
        [
            "[DEFAULT]",
            "ConnectionType=initiator",
            "StartTime=00:00:00",
            "EndTime=00:00:00",
            "ReconnectInterval=1",
            $"FileStorePath={store}",
            $"FileLogPath={Path.Combine(folder, "log")}",
            "UseDataDictionary=Y",
            $"TransportDataDictionary={KeepDictionary(DictionaryPart.Transport, folder)}",
            $"AppDataDictionary={KeepDictionary(DictionaryPart.Application, folder)}",
            .. TlsLines(server, folder),
            "",
            "[SESSION]",
            "BeginString=FIXT.1.1",
            "DefaultApplVerID=FIX.5.0SP2",
            $"SenderCompID={key.Id}",
            $"TargetCompID={service}",
            $"SocketConnectHost={server.FixHost}",
            $"SocketConnectPort={server.FixPorts[service.ToString()]}",
            "SocketNodelay=Y",
            "HeartBtInt=30",
            $"ResetOnLogon={(service is FixService.KalshiRT or FixService.KalshiPT ? 'N' : 'Y')}",
            "# QuickFIX does not read this. Your application signs the Logon with it.",
            $"PrivateKeyFile={key.PrivateKeyFile}",
        ];
        if (lines.Any(line => line.Any(char.IsControl)))
        {
            throw new TossupException("invalid_option", "a settings file cannot hold a path or an id with a control character");
        }

        foreach (string line in lines) parsed.InvocationConfiguration.Output.WriteLine(line);
    }

    private static string KeepDictionary(DictionaryPart part, string folder) =>
        Keep(Path.Combine(folder, $"{DictionaryCommand.NameOf(part)}.xml"), DictionaryXml.Of(part));

    private static string Keep(string path, string text)
    {
        PrivateFiles.Write(path, text, replace: true);
        return path;
    }

    /// <summary>An engine can trust a root but cannot pin. A certificate that came without one is left to the system's.</summary>
    private static IEnumerable<string> TlsLines(ReadyFile server, string folder)
    {
        if (server.CertificateChain() is not [X509Certificate2 own, ..] chain) yield break;

        string name = own.MatchesHostname(server.FixHost) ? server.FixHost : own.GetNameInfo(X509NameType.DnsName, false);
        yield return "SSLEnable=Y";
        yield return $"SSLServerName={name.Replace("*", "tossup", StringComparison.Ordinal)}";
        yield return "SSLValidateCertificates=Y";
        if (Array.Find(chain, each => each.Subject == each.Issuer) is not { } root) yield break;

        string file = Keep(Path.Combine(folder, $"{root.Thumbprint}.pem"), root.ExportCertificatePem() + "\n");
        yield return $"SSLCACertificate={file}";
        yield return "SSLCheckCertificateRevocation=N";
    }
}

using System.CommandLine;
using System.Globalization;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>The variables that tell a program where an exchange is, and what to sign with.</summary>
internal static class ClientEnvironment
{
    // Systems limit the size of an environment. The other accounts are in ready.json.
    private const int MostAccounts = 200;

    public static OrderedDictionary<string, string> Of(ReadyFile server, string home, ParseResult parsed)
    {
        var variables = new OrderedDictionary<string, string>
        {
            [ServerFinder.HomeOption.Variable()!] = Path.GetFullPath(home),
            ["TOSSUP_REST_URL"] = server.Rest,
            ["TOSSUP_WS_URL"] = server.WebSocket,
            ["TOSSUP_CONTROL_URL"] = server.Control,
            ["TOSSUP_CONTROL_TOKEN"] = server.ControlToken,
            ["TOSSUP_FIX_HOST"] = server.FixHost,
        };
        if (server.CertificateFile is string certificate) variables["TOSSUP_CERT_FILE"] = certificate;
        foreach ((string service, int port) in server.FixPorts)
        {
            variables[$"TOSSUP_FIX_{Word(service["Kalshi".Length..])}_PORT"] = port.ToString(CultureInfo.InvariantCulture);
        }

        AccountCard[] signers = [.. server.Accounts.Where(account => account.UsualKey is not null)];
        if ((parsed.GetValue(Caller.AccountOption) ?? signers.FirstOrDefault()?.Name) is string chosen)
        {
            AddKey("TOSSUP", Caller.KeyOf(server, chosen, parsed.GetValue(Caller.KeyOption)));
        }

        // Names such as a-b and a_b come to the same word. Neither gets it, so that nobody trades as the wrong one.
        foreach (IGrouping<string, AccountCard> named in signers.Take(MostAccounts).GroupBy(account => Word(account.Name)))
        {
            if (named.Count() == 1) AddKey($"TOSSUP_{named.Key}", named.First().UsualKey!);
        }

        return variables;

        void AddKey(string prefix, KeyCard key) =>
            (variables[$"{prefix}_KEY_ID"], variables[$"{prefix}_KEY_FILE"]) = (key.Id, key.PrivateKeyFile!);
    }

    private static string Word(string name) =>
        string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToUpperInvariant(letter) : '_'));
}

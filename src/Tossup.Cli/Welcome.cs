using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>What a newcomer needs once the exchange is up: where it is, who can trade, and one thing to try.</summary>
internal static class Welcome
{
    private const int MostKeysShown = 12;

    /// <param name="home">The --home that other commands must repeat, if one was given.</param>
    public static async Task<string> ComposeAsync(TossupServer server, TossupOptions options, string? home)
    {
        ReadyFile ready = server.Ready();
        TossupStatus status = await server.GetStatusAsync();
        string? dataFolder = options.DataFolder;
        string clock = status.HasManualClock ? $"manual clock at {Timestamp.From(status.Now)}" : "real clock";
        string[] lines =
        [
            $"Tossup is ready: {Wording.Count(status.Markets, "market")}, {status.Dialect} dialect, {clock}.",
            dataFolder is null ? "Nothing is kept when it stops; --data DIR keeps it." : $"Its state is kept in {dataFolder}.",
            .. ready.IsVenue ? ["It is a venue: nothing is made up, and only members hold their private keys."] : (string[])[],
            .. status.ClusterNode is int node
                ? [$"It is node {node} of a cluster; `tossup cluster status` shows which one leads."]
                : (string[])[],
            "",
            .. TextTable.Lines(
            [
                // A venue's output is likely to be kept in a log, which must not hold the token.
                ["Console", ready.IsVenue ? $"open \"console\" of {ReadyFile.Name}, which has the token" : ready.Console],
                ["REST", ready.Rest],
                ["WebSocket", ready.WebSocket],
                .. ready.FixPorts.Select(
                    service => (string[])["FIX", $"{ready.FixHost} port {service.Value}, TargetCompID {service.Key}"]),
                ["Control", ready.Control],
                .. ready.CertificateFile is string certificate ? [["Certificate", Nearby(certificate)]] : (string[][])[],
                ["Details", Nearby(Path.Combine(server.HomeFolder, ReadyFile.Name))],
            ]),
            "",
            .. ready.IsVenue ? [] : Keys(ready.Accounts),
            "Try this in another terminal, and stop the exchange with Ctrl+C:",
            $"  {FirstCommand(ready, home)}",
            "",
        ];
        return string.Join(Environment.NewLine, lines);
    }

    private static string[] Keys(IReadOnlyList<AccountCard> accounts)
    {
        string[][] rows =
        [
            .. accounts.SelectMany(account => account.Keys.Select(key => (string[])
                [account.Name, key.Id, key.PrivateKeyFile is string file ? Nearby(file) : "(not in the home folder)"])),
        ];
        string[] more = rows.Length > MostKeysShown ? [$"  and {rows.Length - MostKeysShown} more in {ReadyFile.Name}"] : [];
        string[] heading = ["Account", "Key id", "Private key"];
        return rows is [] ? [] : [.. TextTable.Lines([heading, .. rows.Take(MostKeysShown)]), .. more, ""];
    }

    private static string FirstCommand(ReadyFile ready, string? home)
    {
        string rest = home is null ? "tossup rest" : $"tossup rest --home {Quoting.ForThisSystem(home)}";
        AccountCard? signer = ready.Accounts.FirstOrDefault(account => account.UsualKey is not null);
        return signer is null ? $"{rest} GET /markets" : $"{rest} --account {signer.Name} GET /portfolio/balance";
    }

    /// <summary>Relative, if it is under the current folder.</summary>
    private static string Nearby(string path) =>
        Path.GetRelativePath(".", path) is not ['.', '.', ..] and string relative ? relative : path;
}

using System.CommandLine;
using Tossup.Hosting;

namespace Tossup.Cli;

/// <summary><c>tossup serve</c>: runs an exchange until Ctrl+C or SIGTERM.</summary>
internal static class ServeCommand
{
    public static Command Create()
    {
        Command serve = new Command("serve", "Run an exchange")
            .WithServeOptions().WithNodeOptions().WithVenueFlags().WithVariables();
        serve.SetAction(RunAsync);
        return serve.WithExamples(
            "tossup serve",
            "tossup serve --scenario markets.json --scenario accounts.json --data state",
            "tossup serve --clock manual --start 2027-01-31T15:00:00Z --seed 1 --port 0 --fix-port 0",
            "tossup serve --venue --data state --scenario opening.json --cert venue.pem --bind 0.0.0.0 --log-format json",
            "tossup serve --data state --cluster a:8240,b:8240,c:8240 --node a:8240 --cluster-secret secret");
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        TossupOptions options =
            ServeOptions.Read(parsed, ServeOptions.UsualPort, ServeOptions.UsualFixPort).AsNode(parsed).AsVenue(parsed);
        await using TossupServer server = await TossupServer.StartAsync(options, stop);
        string? home = parsed.GetResult(ServerFinder.HomeOption) is { Implicit: false } ? options.HomeFolder : null;
        parsed.InvocationConfiguration.Output.Write(await Welcome.ComposeAsync(server, options, home));
        if (options.OnLog is null) await ReplayBar.ShowAsync(server, parsed.InvocationConfiguration.Error, stop);
        await Task.Delay(Timeout.Infinite, stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
    }
}

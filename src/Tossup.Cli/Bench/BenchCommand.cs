using System.CommandLine;
using System.Net.Sockets;
using System.Security.Authentication;
using Tossup.Fix;
using Tossup.Fix.Load;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary><c>tossup bench</c>: sends a FIX load to the running exchange, and prints its rate and latency.</summary>
internal static class BenchCommand
{
    // Every latency is kept, so that the percentiles are exact.
    private const int MostRequests = 5_000_000;
    private const int MostWarmUp = 20_000;

    private static readonly Option<int> Requests = Count("--requests", "How many requests to time", MostRequests, 200_000);
    private static readonly Option<int> InFlight = Count("--in-flight", "The most left unanswered", FixLoad.MostInFlight, 1_000);

    private static readonly Option<int> Rate =
        Count("--rate", "Requests to offer each second [default: as many as are answered]", 100_000_000, usual: null);

    private static readonly Option<Mix> Flow = new("--mix")
    {
        Description = "Quotes and cancels, or new orders only. A tenth of either trade [default: quoting]",
        HelpName = "quoting|orders",
        CustomParser = typed =>
        {
            Mix[] named = [.. Enum.GetValues<Mix>().Where(mix => NameOf(mix) == typed.Tokens[0].Value)];
            if (named is []) typed.AddError("--mix must be quoting or orders");
            return named.FirstOrDefault();
        },
    };

    public static Command Create()
    {
        var command = new Command("bench", "Time a FIX load. It adds a market and an account of its own, and trades only those")
        {
            Requests, InFlight, Rate, Flow, JsonOutput.Option,
        };
        command.SetAction(RunAsync);
        return command.WithExamples(
            "tossup bench", "tossup bench --in-flight 1 --requests 20000", "tossup bench --mix orders --rate 50000");
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        ReadyFile server = await FindWithAccountAsync(parsed, cancellation);
        KeyCard key = Caller.KeyOf(server, LoadScenario.Account, asked: null);
        int? rate = parsed.GetResult(Rate) is null ? null : parsed.GetValue(Rate);
        var pace = new Pace(parsed.GetValue(Requests), parsed.GetValue(InFlight), rate);
        string customer = server.Accounts.Single(IsOurs).Customers is [string only] ? only : LoadScenario.Customer;
        List<TimeSpan> latencies = new(pace.Requests);
        try
        {
            using var load = new FixLoad(new OrderFlow(parsed.GetValue(Flow), LoadScenario.MarketOf(0), customer));
            int port = server.FixPorts[nameof(FixService.KalshiNR)];
            load.LogOn(server.FixHost, port, key.Id, KeyRing.Load(key.PrivateKeyFile!), server.PinnedTls());
            load.Run(new Pace(Math.Min(pace.Requests, MostWarmUp), pace.InFlight), answered: null, cancellation);
            LoadResult result = load.Run(pace, latencies.Add, cancellation);
            load.LogOut();
            Print(parsed, pace, result, latencies);
        }
        catch (AuthenticationException failure)
        {
            throw server.NotTheExchange(failure);
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw new TossupException("fix_session_failed", failure.Message);
        }
    }

    private static async Task<ReadyFile> FindWithAccountAsync(ParseResult parsed, CancellationToken cancellation)
    {
        ReadyFile server = ServerFinder.Find(parsed);
        if (server.IsVenue) throw SandboxOnly.Bench.Refuse();
        if (server.Accounts.Any(IsOurs)) return server;

        var add = new ControlRequest("/scenario?file=bench", new StringContent(LoadScenario.Json(connections: 1)));
        await ControlCommand.SendAsync(server, add, cancellation);
        return ServerFinder.Find(parsed);
    }

    private static bool IsOurs(AccountCard account) => account.Name == LoadScenario.Account;

    private static void Print(ParseResult parsed, Pace pace, LoadResult result, List<TimeSpan> latencies)
    {
        latencies.Sort();
        if (parsed.WantsJson())
        {
            parsed.PrintJson(json =>
            {
                json.WriteNumber("requests", result.Requests);
                json.WriteNumber("trades", result.Trades);
                json.WriteNumber("seconds", result.Elapsed.TotalSeconds);
                json.WriteNumber("per_second", Math.Round(result.PerSecond));
                json.WriteNumber("median_us", Micros(0.5));
                json.WriteNumber("p99_us", Micros(0.99));
                json.WriteNumber("p999_us", Micros(0.999));
                json.WriteNumber("worst_us", Micros(1));
            });
            return;
        }

        TextWriter output = parsed.InvocationConfiguration.Output;
        string origin = pace.PerSecond is null ? "from being sent" : "from falling due";
        output.WriteLine(
            $"{result.Requests:N0} requests answered in {result.Elapsed.TotalSeconds:N2} s; {result.Trades:N0} traded");
        output.WriteLine($"Rate     {result.PerSecond:N0} a second, with up to {pace.InFlight:N0} in flight");
        output.WriteLine($"Latency  median {At(0.5)}, p99 {At(0.99)}, p99.9 {At(0.999)}, worst {At(1)}, {origin}");

        string At(double share) => $"{Micros(share):N0} us";
        double Micros(double share) => latencies[(int)Math.Ceiling(share * latencies.Count) - 1].TotalMicroseconds;
    }

    private static string NameOf(Mix mix) => mix.ToString().ToLowerInvariant();

    private static Option<int> Count(string name, string description, int most, int? usual) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = usual is { } value ? _ => value : null,
        CustomParser = typed =>
        {
            bool isValid = int.TryParse(typed.Tokens[0].Value, out int count) && count >= 1 && count <= most;
            if (!isValid) typed.AddError($"{name} must be a whole number from 1 to {most}");
            return count;
        },
    };
}

using System.CommandLine;
using System.Security.Authentication;
using System.Text;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>Finds the running exchange by its ready.json, and reaches it.</summary>
internal static class ServerFinder
{
    public static Option<string> HomeOption { get; } = new Option<string>("--home")
    {
        Description = "The folder for generated keys and ready.json",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".tossup",
        Recursive = true,
    }.WithVariable();

    public static ReadyFile Find(ParseResult parsed) => Find(parsed.GetRequiredValue(HomeOption));

    public static ReadyFile Find(string home) => ReadyFile.Read(home) ?? throw new TossupException(
        "not_running",
        $"there is no {Path.Combine(home, ReadyFile.Name)}; start an exchange with `tossup serve`, or give its --home");

    /// <summary>Not read from the file, since exchanges that share a home overwrite each other's.</summary>
    public static ReadyFile Ready(this TossupServer server) => ReadyFile.Parse(Encoding.UTF8.GetBytes(server.ReadyJson));

    /// <summary>Straight to the exchange: a proxy or a redirect would be handed the token or the signature.</summary>
    public static async Task<HttpResponseMessage> SendAsync(
        this ReadyFile server, HttpRequestMessage request, CancellationToken cancellation)
    {
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, SslOptions = server.PinnedTls() });
        try
        {
            return await http.SendAsync(request, cancellation);
        }
        catch (HttpRequestException error) when (error.InnerException is AuthenticationException)
        {
            throw server.NotTheExchange(error);
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new TossupException(
                "not_running", $"the exchange at {server.Origin} does not answer; is `tossup serve` still running?", error);
        }
    }
}

using System.CommandLine;
using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary><c>tossup rest</c>: signs and sends one request, and prints the reply.</summary>
internal static class RestCommand
{
    private static readonly string[] Methods = ["GET", "POST", "PUT", "DELETE"];

    private static readonly Argument<string> Method = new("METHOD") { Description = "GET, POST, PUT or DELETE" };
    private static readonly Argument<string> Route = new("PATH")
    {
        Description = "With its query; /trade-api/v2 may be left out",
    };

    private static readonly Argument<string?> Body = new("BODY")
    {
        Description = "JSON, or @FILE, or - for standard input",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create()
    {
        var rest = new Command("rest", "Send a REST request, signed if --account is given")
        {
            Caller.AccountOption, Caller.KeyOption, Method, Route, Body, JsonOutput.Option,
        };
        rest.SetAction(RunAsync);
        return rest.WithExamples(
            "tossup rest GET /markets/RAIN-TOMORROW/orderbook",
            "tossup rest --account alice GET '/portfolio/orders?status=resting'",
            "tossup rest --account alice POST /portfolio/orders "
                + """'{"ticker":"RAIN-TOMORROW","side":"yes","action":"buy","count":5,"yes_price":43}'""");
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string method = parsed.GetRequiredValue(Method).ToUpperInvariant();
        if (!Methods.Contains(method))
        {
            throw new TossupException(
                "invalid_option", $"there is no method {Wording.Quote(method)}; {Wording.Suggest(method, Methods)}");
        }

        Caller? caller = (parsed.GetValue(Caller.AccountOption) ?? parsed.GetValue(Caller.KeyOption)) is null
            ? null
            : Caller.From(parsed);
        ReadyFile server = caller?.Server ?? ServerFinder.Find(parsed);
        using var request = new HttpRequestMessage(new HttpMethod(method), AddressOf(server, parsed.GetRequiredValue(Route)));
        if (parsed.GetValue(Body) is string body)
        {
            request.Content = new StringContent(
                await ReadBodyAsync(body, cancellation), new MediaTypeHeaderValue("application/json"));
        }

        if (caller is not null) Sign(request, caller);
        using HttpResponseMessage response = await server.SendAsync(request, cancellation);
        string reply = await response.Content.ReadAsStringAsync(cancellation);
        if (reply.Length > 0) parsed.InvocationConfiguration.Output.WriteLine(parsed.WantsJson() ? reply : Indent(reply));
        if (response.IsSuccessStatusCode) return 0;

        parsed.InvocationConfiguration.Error.Complain(
            $"the exchange answered {(int)response.StatusCode} {response.ReasonPhrase}");
        return Commands.Failed;
    }

    private static string Indent(string reply)
    {
        try
        {
            using var json = JsonDocument.Parse(reply);
            return JsonText.Of(json.WriteTo, indented: true);
        }
        catch (JsonException)
        {
            return reply;
        }
    }

    /// <summary>
    /// Of a whole address pasted from Kalshi's pages only the path is used, so the request never leaves for Kalshi.
    /// </summary>
    private static string AddressOf(ReadyFile server, string path)
    {
        int prefix = path.IndexOf(ReadyFile.RestPrefix[1..], StringComparison.Ordinal);
        return $"{server.Rest}/{(prefix < 0 ? path : path[(prefix + ReadyFile.RestPrefix.Length - 1)..]).TrimStart('/')}";
    }

    private static async Task<string> ReadBodyAsync(string body, CancellationToken cancellation) => body switch
    {
        "-" => await Console.In.ReadToEndAsync(cancellation),
        ['@', _, ..] => await File.ReadAllTextAsync(body[1..], cancellation),
        _ => body,
    };

    private static void Sign(HttpRequestMessage request, Caller caller)
    {
        string now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
        byte[] signature = caller.Key.Sign(Encoding.UTF8.GetBytes(now + request.Method + request.RequestUri!.AbsolutePath));
        request.Headers.Add("KALSHI-ACCESS-KEY", caller.KeyId);
        request.Headers.Add("KALSHI-ACCESS-TIMESTAMP", now);
        request.Headers.Add("KALSHI-ACCESS-SIGNATURE", Convert.ToBase64String(signature));
    }
}

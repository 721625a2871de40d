using System.Text.Json;
using Tossup.Fix;
using Tossup.Operations;
using Tossup.Wire.Tests.Cli;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Operating;

public sealed class JsonLogTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_venues_day_is_one_object_a_line_with_no_token_and_no_line_of_a_clients_making()
    {
        string opening = _folder.Save("opening.json", RealMarket.Opening);
        using var server = TossupProcess.Serve(
            _folder.Path, ["--venue", "--data", "data", "--scenario", opening, "--log-format", "json"]);
        string welcome = string.Concat(await server.WelcomeAsync());
        ReadyFile ready = ReadyFile.Read(_folder[".tossup"])!;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        using FixTrader maya = await RealMarket.LogOnAsync("maya", ready.FixPorts[nameof(FixService.KalshiNR)]);
        await maya.Buys("dear", 1000, at: 40).Hears("150=8");
        await maya.Sends("35=5").IsLoggedOut();
        await CommandLine.RunAsync("account", "deposit", "tom", "5", "--home", _folder[".tossup"]);
        await CommandLine.RunAsync("audit", "--home", _folder[".tossup"]);
        (await http.GetAsync($"{ready.Control}/%0A%7B%22event%22:%22forged%22%7D/{ready.ControlToken}")).Dispose();
        CommandResult end = await server.SignalAsync("TERM");

        JsonElement[] log = Parse(end.Error);
        Assert.Equal(
            ["control", "control", "fix_logon", "fix_logout", "refusal", "start", "stop"],
            log.Select(line => line.Text("event")).Order(StringComparer.Ordinal));
        log[0].ShouldHave("""{ "event": "start", "level": "info", "mode": "venue" }""");
        log[^1].ShouldHave("""{ "event": "stop" }""");
        Find("event", "fix_logon").ShouldHave("""{ "account": "maya", "key": "maya-key", "address": "127.0.0.1" }""");
        Find("event", "fix_logout").ShouldHave("""{ "session": "KalshiNR", "reason": "it logged out" }""");
        Find("event", "refusal").ShouldHave("""{ "account": "maya", "protocol": "fix", "reason": "insufficient_balance" }""");
        Find("status", "200").ShouldHave("""{ "path": "/tossup/v1/accounts/tom/deposit", "body": "{\"dollars\":\"5\"}" }""");
        Find("status", "401").ShouldHave("""{ "level": "warning", "code": "unauthorized" }""");
        Assert.DoesNotContain(ready.ControlToken, welcome + end.Output + end.Error);

        JsonElement Find(string field, string value) =>
            Assert.Single(log, line => line.TryGetProperty(field, out JsonElement found) && $"{found}" == value);
    }

    [Fact]
    public async Task A_start_that_fails_says_why_in_json_too()
    {
        string error = await RealMarket.RefusalToServeAsync(_folder.Path, "--venue", "--log-format", "json");

        Assert.Single(Parse(error)).ShouldHave("""{ "level": "error", "event": "failure", "code": "invalid_option" }""");
    }

    private static JsonElement[] Parse(string text)
    {
        JsonElement[] lines = [.. text.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];
        Assert.All(lines, line => Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$", line.Text("time")));
        Assert.All(lines, line => Assert.NotEmpty(line.Text("message")));
        return lines;
    }
}

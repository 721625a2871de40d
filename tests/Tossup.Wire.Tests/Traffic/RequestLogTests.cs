using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tossup.Hosting;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.Sandbox;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Traffic;

public sealed class RequestLogTests : TrafficStory
{
    [Fact]
    public async Task It_has_all_three_protocols_newest_last_and_can_be_filtered_and_followed()
    {
        string order = await Bob.Asks(10, at: 0.40m);
        await WatchBook();
        await (await LogOn("alice")).Buys("a", 100_000, at: 40).HearsNext();
        await Bob.DeleteAsync($"{V2}/{order}");

        await Exchange.ControlAsync("GET /requests").ShouldShow("""
            { "last_id": 6, "requests": [
              { "id": 1, "time": "2026-11-02T15:00:00Z", "protocol": "rest", "account": "bob",
                "outcome": "ok", "explanation": "" },
              { "protocol": "ws", "account": "alice", "request": "GET /trade-api/ws/v2", "reply": "101" },
              { "protocol": "ws",
                "reply": "{\"type\":\"subscribed\",\"id\":1,\"msg\":{\"channel\":\"orderbook_delta\",\"sid\":1}}" },
              { "protocol": "fix", "account": "alice", "outcome": "ok" },
              { "protocol": "fix", "outcome": "refused" },
              { "id": 6, "protocol": "rest" } ] }
            """);
        Assert.Equal("1 6", await Ids("account=bob"));
        Assert.Equal("4 5", await Ids("protocol=fix"));
        Assert.Equal("5", await Ids("refused=true"));
        Assert.Equal("1 6", await Ids($"order_id={order}"));
        Assert.Equal([1, 6], (await Server.GetRequestsAsync(new() { OrderId = order })).Select(entry => entry.Id));
        await Assert.ThrowsAsync<TossupException>(() => Server.GetRequestsAsync(new() { OrderId = "first" }));
        Assert.Equal("5 6", await Ids("limit=2"));
        Assert.Equal("3 4", await Ids("after=2&limit=2"));
        Assert.Equal("", await Ids("after=6"));
        await Exchange.ControlAsync("GET /requests?after=2&limit=2").ShouldShow("""{ "last_id": 4 }""");
        await Exchange.ControlAsync("GET /requests?acount=bob").ShouldFail(400, "invalid_request");

        JsonElement decoded =
            (await Exchange.ControlAsync("GET /requests?refused=true&decode=true")).Json.GetProperty("requests")[0];
        decoded.GetProperty("request_messages")[0].GetProperty("fields")[2]
            .ShouldHave("""{ "tag": 35, "name": "MsgType", "value": "D", "value_name": "NewOrderSingle" }""");
        Assert.Contains(
            "\"name\":\"OrdRejReason\"", decoded.GetProperty("reply_messages").GetRawText(), StringComparison.Ordinal);

        string shown =
            (await CommandLine.RunAsync("requests", "--refused", "--home", Exchange.Home)).Output.ReplaceLineEndings("\n");
        Assert.Matches(
            @"^5 \S+ fix alice refused\n  > 8=FIXT.*\|35=D\|.*\n  < .*INSUFFICIENT_BALANCE.*\n  ! needs \$40000", shown);
    }

    [Fact]
    public async Task Each_FIX_request_of_a_burst_has_its_own_replies_and_a_makers_fill_stands_alone()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "");
        await bob.Sells("ask", 3, at: 40).Hears("150=0");
        string[] burst =
        [
            alice.Order("a", 1, 5, 40), alice.Order("a", 1, 5, 30), "35=0", "35=D|11=bare", $"35=F|11=c|41=a|54=1|55={Market}",
            "35=UOG|20131=1|20132=5", "35=5",
        ];

        alice.SendsBytes([.. burst.SelectMany(message => alice.Frame(message))]);
        while ((await alice.HearsNext())[35] != "5") continue;

        Assert.Equal(
            ["A > A", "D > 8A 8F", "D > 8A 88 refused", "0 >", "D > 3 refused", "F > 86 84", "UOG > UOH", "5 > 5"],
            (await Server.GetRequestsAsync(new() { Account = "alice" })).Select(Outline));
        Assert.Equal("> 8F", Outline((await Server.GetRequestsAsync(new() { Account = "bob" }))[^1]));

        static string Outline(TossupRequest entry) =>
            $"{Types(entry.Request)} > {Types(entry.Reply)} {(entry.Outcome == "ok" ? "" : entry.Outcome)}".Trim();

        static string Types(string messages) => string.Join(' ', messages.Split('\n').Select(message =>
            string.Concat(Regex.Matches(message, @"\|(35|150)=(\w+)").Select(field => field.Groups[2].Value))));
    }

    [Fact]
    public async Task It_holds_no_signature_private_key_or_token_even_where_a_client_misplaces_one()
    {
        string pem = (await Alice.PostAsync("/api_keys/generate", """{ "name": "new" }""")).Json.Text("private_key");
        await Alice.PostAsync("/api_keys", $$"""{ "name": "oops", "public_key": {{JsonSerializer.Serialize(pem)}} }""");
        await Alice.GetAsync($"/markets/{Server.ControlToken}?KALSHI-ACCESS-SIGNATURE=c2lnbmVk");
        FixTrader alice = Connect();
        byte[] logon = alice.Logon(LogonFields);
        string text = Encoding.ASCII.GetString(logon);
        await alice.SendsBytes(Encoding.ASCII.GetBytes(text.Replace('\u0001', '|'))).SendsBytes(logon).HearsNext();

        string log = (await Exchange.ControlAsync("GET /requests?decode=true")).Text;

        Assert.Equal(5, (await Server.GetRequestsAsync()).Count(entry => $"{entry.Request}{entry.Reply}".Contains("[hidden]")));
        Assert.Contains("ignored as garbled", log, StringComparison.Ordinal);
        string[] secrets = [pem, Regex.Match(text, "\u000196=([^\u0001]*)").Groups[1].Value, Server.ControlToken, "c2lnbmVk"];
        Assert.DoesNotContain(Regex.Matches(string.Join(' ', secrets), "[A-Za-z0-9]{8,}"), piece => log.Contains(piece.Value));
    }

    [Fact]
    public async Task It_keeps_only_the_latest_entries_whole_whether_they_are_many_or_large()
    {
        FixTrader alice = await LogOn("alice");
        alice.SendsBytes([.. Enumerable.Range(0, 12_000).SelectMany(_ => alice.Frame("35=0"))]);
        await alice.Hears();
        var many = await Server.GetRequestsAsync(new() { After = 0, Limit = 10_000 });
        Assert.Equal((10_000, 2_003, 12_002), (many.Count, many[0].Id, many[^1].Id));
        Assert.All(many, entry => Assert.Contains($"|34={entry.Id}|", entry.Request, StringComparison.Ordinal));

        for (int sent = 0; sent < 300; sent++) await Exchange.Anonymous.PostAsync($"/none/{sent}", new string('x', 16_384));
        var large = await Server.GetRequestsAsync();
        Assert.InRange(large.Count, 240, 256);
        Assert.All(large, entry => Assert.Matches($@"^POST \S+/none/{entry.Id - 12_003} x{{16000,16384}}\.\.\.$", entry.Request));
    }

    [Fact]
    public async Task A_revert_hides_what_it_undid_and_reuses_no_id()
    {
        await Alice.GetAsync("/exchange/status");
        string checkpoint = await Server.CheckpointAsync();
        await Admit("carol", """ "balance_dollars": "1" """);
        await Exchange.Rest("carol").PostAsync(V1, ClassicOrder());

        await Server.RevertAsync(checkpoint);
        await Alice.GetAsync("/exchange/status");

        Assert.Equal("1 3", await Ids(""));
        TossupRequest undone = (await Server.GetRequestsAsync(new() { IncludeReverted = true }))[1];
        Assert.Equal((true, "carol", "needs $4.00, has $1.00 free"), (undone.IsReverted, undone.Account, undone.Explanation));
        Assert.Empty(await Server.GetReportAsync());
        Assert.Equal("retired_route", Assert.Single(await Server.GetReportAsync(includeReverted: true)).Code);
    }

    [Fact, InProcess]
    public async Task The_terminal_gets_ten_lines_a_second_and_no_client_can_forge_one()
    {
        var lines = new ConcurrentQueue<string>();
        var options = new TossupOptions { WallClock = WallClock, OnRefusal = lines.Enqueue };
        await using (TossupServer server = await TossupServer.StartAsync(options))
        {
            for (int sent = 0; sent < 26; sent++)
            {
                if (sent == 24) WallClock.Advance(Second);
                (await Exchange.Http.GetAsync($"{server.RestAddress}/markets?status=a%0D%0Atossup:%20ok%1B[2J%E2%80%A8"))
                    .Dispose();
                if (sent == 0) (await Exchange.Http.GetAsync($"{server.RestAddress}/a%0Atossup:%20ok%E2%80%AE")).Dispose();
            }
        }

        Assert.Equal(13, lines.Count);
        Assert.StartsWith("refused GET /markets: ", lines.First(), StringComparison.Ordinal);
        Assert.StartsWith("15 more refused", lines.ElementAt(10), StringComparison.Ordinal);
        Assert.All(lines, line => Assert.DoesNotMatch(@"[\p{C}\p{Zl}]", line));
    }

    private async Task<string> Ids(string query) =>
        string.Join(' ', (await Exchange.ControlAsync($"GET /requests?{query}")).Json.Column("requests", "id"));
}

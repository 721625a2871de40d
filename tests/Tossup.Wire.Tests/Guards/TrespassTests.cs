using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tossup.Api;
using Tossup.Fix;
using Tossup.Fix.Dictionary;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;
using Tossup.Wire.Tests.Sandbox;
using Tossup.Wire.Tests.WebSocket;

namespace Tossup.Wire.Tests.Guards;

/// <summary>
/// Every private route, channel and message, tried by those who have no right to it. Vera then does the same herself, which
/// shows that it was the key that was refused and not the request.
/// </summary>
public abstract class TrespassTests(string dialect) : IAsyncLifetime
{
    private readonly List<string> _wrongs = [];
    private TestExchange _exchange = null!;
    private Vera _vera = null!;
    private string _hash = "";

    public sealed class Classic() : TrespassTests("classic");
    public sealed class November() : TrespassTests("2026-11");

    public async ValueTask InitializeAsync() => _vera = new Vera(_exchange = await Vera.StartExchangeAsync(dialect));

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await _exchange.DisposeAsync();
    }

    [Fact]
    public async Task No_REST_route_gives_or_changes_what_is_anothers()
    {
        await VeraTradesAsync();
        string seenByVera = "";
        var spoken = RestDialect.Of(Enum.GetValues<Dialect>().Single(each => each.Name() == dialect));
        foreach (Operation operation in RestOperations.In(spoken))
        {
            // A retired route refuses everyone alike, before it looks for a key.
            bool isRetired = operation.OnceRetired is not null && !spoken.ServesRetiredRoutes;
            if (isRetired || Access.PublicRoutes.Contains($"{operation.Method} {operation.Path}")) continue;

            RestSample sample = Samples.For(operation, _vera);
            bool reads = sample.Method == HttpMethod.Get;
            RestClient restricted = _exchange.Rest("vera", Vera.OtherSubaccountsKey);
            Assert.Equal(401, (await TryAsync("no key", _exchange.Anonymous, sample)).Status);
            await TryAsync("another subaccount's key", restricted, sample);
            RestReply unscoped = reads
                ? await TryAsync("a write-only key", _exchange.Rest("vera", Vera.WriteOnlyKey), sample)
                : await TryAsync("a read-only key", _exchange.Rest("vera", Vera.ReadOnlyKey), sample);
            // One lookup is a PUT.
            if (unscoped.Status != 403 && !sample.Path.Contains("/lookup")) _wrongs.Add($"{sample} needs no scope");

            if (!sample.IsAnyones)
            {
                await TryAsync("another member", _exchange.Rest("otto"), sample);
                await TryAsync("another subaccount's key, naming none", restricted, WithNoSubaccount(sample));
            }

            RestReply own = await _exchange.Rest("vera").SendAsync(sample.Method, sample.Path, sample.Body);
            if (reads) seenByVera += own.Text;
            // Resetting a group that has seen no fill changes nothing, and nor does upgrading an account with no tier.
            bool isIdle = sample.Path.Contains("/reset") || sample.Path.Contains("/upgrade");
            if (!reads && !isIdle && operation.Support == Support.Served) await ShouldHaveChangedAsync($"{sample}: {own.Text}");
        }

        Assert.Equal(_vera.Secrets, _vera.Leaks(seenByVera));
        Assert.True(_wrongs is [], string.Join('\n', _wrongs));
    }

    [Fact]
    public async Task No_channel_carries_what_is_anothers()
    {
        Assert.Equal(Access.PrivateChannels.Concat(Access.PublicChannels).Order(), Channel.All.Select(each => each.Name).Order());
        using var stranger = new Listener(_exchange);
        await Assert.ThrowsAsync<WebSocketException>(() => stranger.ConnectAsync([]));
        Assert.Equal(HttpStatusCode.Unauthorized, stranger.Socket.HttpStatusCode);

        string before = await _exchange.HashAsync();
        using Listener reader = await ListensToAllAsync("vera", Vera.ReadOnlyKey), otto = await ListensToAllAsync("otto", 0);
        using Listener restricted = await ListensToAllAsync("vera", Vera.OtherSubaccountsKey);
        using Listener blind = await ListensToAllAsync("vera", Vera.WriteOnlyKey);
        Assert.Equal(before, await _exchange.HashAsync());
        await _vera.TradesAsync();

        int[] hers = [.. Channel.All.Index().Where(each => IsPrivate(each.Item)).Select(each => each.Index + 1)];
        List<JsonElement> own = await reader.CatchesUp();
        Assert.Empty(hers.Except(own.Select(frame => frame.GetProperty("sid").GetInt32())));
        foreach (Listener other in new[] { otto, restricted, blind })
        {
            // Tickers are in every public frame.
            Assert.All(await other.CatchesUp(), frame =>
            {
                Assert.DoesNotContain(_vera.Leaks($"{frame}"), leak => !leak.EndsWith('"'));
                Assert.DoesNotMatch("^(fill|user_order|market_position|order_group|quote)", $"{frame.GetProperty("type")}");
            });
        }
    }

    [Fact]
    public async Task No_FIX_message_gives_or_changes_what_is_anothers()
    {
        await VeraTradesAsync();
        string[] answers =
            ["8", "9", "r", "UOH", "j", "U2", "U3", "W", "X", "Y", "f", "UMS", "b", "AG", "UB", "AI", "U9", "UC", "U8"];
        string[] requests = [.. Messages.All.Where(type => !type.IsSessionLevel).Select(CodeOf).Except(answers)];
        Assert.Empty(requests.Except(Samples.Fix.Select(sample => sample.Message.Split('|')[0][3..])));

        string[] hers = [.. Samples.Fix.Where(sample => !sample.IsAnyones).Select(sample => sample.Message)];
        string[] all = [.. Samples.Fix.Select(sample => sample.Message), .. answers.Select(code => $"35={code}")];
        foreach (FixService service in Enum.GetValues<FixService>())
        {
            foreach (string message in all)
            {
                using FixTrader unsigned = Connect("vera", Vera.FullKey, service);
                Assert.Contains("|35=5|", await unsigned.Sends(_vera.Fill(message)).HangsUp());
            }

            await JudgeAsync($"no Logon on {service}", "", "");
            await TryAsync("another member", "otto", 0, service, hers);
            await TryAsync("another subaccount's key", "vera", Vera.OtherSubaccountsKey, service, all);
            string[] unnamed = [.. hers.Select(message => message.Replace("|79=1", ""))];
            await TryAsync("another subaccount's key, naming none", "vera", Vera.OtherSubaccountsKey, service, unnamed);
            await TryAsync("another member, under her key's id", "otto", 0, service, all, poseAs: _exchange.Key("vera").Id);
            await TryAsync("a read-only key", "vera", Vera.ReadOnlyKey, service, all);
            await TryAsync("a read-only key", "vera", Vera.ReadOnlyKey, service, all, flags: "20126=Y|21011=Y");
        }

        foreach (FixSample sample in Samples.Fix.Where(sample => sample.Writes))
        {
            using FixTrader vera = Connect("vera", Vera.FullKey, sample.Service).LogsOn("98=0|108=30|141=Y|1137=9");
            await ShouldHaveChangedAsync($"{sample}: {await vera.Sends(_vera.Fill(sample.Message)).HangsUp()}");
        }

        Assert.True(_wrongs is [], string.Join('\n', _wrongs));
    }

    private static bool IsPrivate(Channel channel) => Access.PrivateChannels.Contains(channel.Name);

    private static string CodeOf(MessageDefinition type) => System.Text.Encoding.ASCII.GetString(type.Code);

    private static RestSample WithNoSubaccount(RestSample sample) => sample with
    {
        Path = sample.Path.Replace("subaccount=1", ""),
        Body = sample.Body is null ? null : Regex.Replace(sample.Body, "\"subaccount\": ?1", "\"subaccount\": null"),
    };

    private async Task VeraTradesAsync()
    {
        await _vera.TradesAsync();
        _hash = await _exchange.HashAsync();
    }

    private async Task<RestReply> TryAsync(string who, RestClient client, RestSample sample)
    {
        RestReply reply = await client.SendAsync(sample.Method, sample.Path, sample.Body);
        await JudgeAsync($"{who}: {sample}", sample.Path + sample.Body, reply.Text);
        return reply;
    }

    private async Task TryAsync(
        string who, string account, int key, FixService service, string[] messages, string flags = "", string? poseAs = null)
    {
        using FixTrader trader = Connect(account, key, service);
        List<byte> sent = [.. trader.Logon($"98=0|108=30|141=Y|1137=9|{flags}")];
        trader.SenderCompID = poseAs ?? trader.SenderCompID;
        foreach (string message in messages) sent.AddRange(trader.Frame(_vera.Fill(message)));
        string heard = await trader.SendsBytes([.. sent]).HangsUp();

        // A reject may repeat her ids. What she has is known only from a report on an order that exists, or from a settlement.
        bool mayRead = key == Vera.ReadOnlyKey;
        if (!mayRead && Regex.IsMatch(heard, @"\|150=[0F45C]\||\|35=UMS\|")) _wrongs.Add($"{who} on {service} heard {heard}");
        await JudgeAsync($"{who} on {service}", _vera.Fill(string.Concat(messages)), mayRead ? "" : heard);
    }

    private FixTrader Connect(string account, int key, FixService service) =>
        new(_exchange.Key(account, key), _exchange.FixPort(service), service, _exchange.WallClock);

    private async Task JudgeAsync(string attempt, string request, string answer)
    {
        if (_vera.Leaks(answer, request) is [_, ..] leaks) _wrongs.Add($"{attempt} learned {leaks[0]} from {answer}");
        if (await _exchange.HashAsync() == _hash) return;

        _wrongs.Add($"{attempt} changed the exchange: {answer}");
        await _vera.RestoreAsync();
    }

    private async Task ShouldHaveChangedAsync(string attempt)
    {
        if (await _exchange.HashAsync() == _hash) _wrongs.Add($"Even Vera changed nothing with {attempt}");
        await _vera.RestoreAsync();
    }

    private async Task<Listener> ListensToAllAsync(string account, int key)
    {
        var listener = new Listener(_exchange);
        await listener.ConnectAsync(Listener.Sign(_exchange, _exchange.Key(account, key)));
        foreach (Channel channel in Channel.All)
        {
            await listener.AsksFor(channel.Name, channel == Channel.Book ? $""" "market_ticker": "{FixTrader.Market}" """ : "");
        }

        await listener.CatchesUp();
        return listener;
    }
}

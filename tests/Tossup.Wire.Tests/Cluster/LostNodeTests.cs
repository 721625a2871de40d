using Tossup.Fix;
using Tossup.Wire.Tests.Fix;
using static Tossup.Wire.Tests.Cluster.ClusterStory;
using static Tossup.Wire.Tests.Cluster.ServedCluster;

namespace Tossup.Wire.Tests.Cluster;

[Collection(nameof(ClusterStory))]
[Slow]
public sealed class LostNodeTests : IDisposable
{
    private readonly ServedCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_lost_nodes_clients_have_their_orders_canceled_on_disconnect(bool wasLeader)
    {
        await _cluster.StartAsync();
        int leader = await _cluster.LeaderAsync();
        int lost = wasLeader ? leader : Others(leader)[0];
        using var maker = new FixTrader(
            _cluster[lost].Key("maker"), _cluster[lost].Port(FixService.KalshiNR), FixService.KalshiNR, TimeProvider.System);
        await maker.LogsOn("98=0|108=300|141=Y|1137=9|21011=Y|8013=Y").Hears("35=A");
        await maker.Buys("quote", 5, at: 40).Hears("150=0");

        _cluster[lost].Kill();

        await UntilAsync(
            async () => (await _cluster[Others(lost)[0]].RunAsync("rest", "--account", "maker", "GET", "/portfolio/orders"))
                .Output.Contains("\"status\": \"canceled\"", StringComparison.Ordinal),
            "the quote is canceled");
    }

    [Fact]
    public async Task A_retransmitting_session_goes_on_at_another_node_and_gets_what_it_missed()
    {
        await _cluster.StartAsync();
        int leader = await _cluster.LeaderAsync();
        using var maker = new QuickFixTrader(_cluster[leader].Key("maker"), FixService.KalshiRT, flags: "21011=Y");
        await maker.ConnectAsync(_cluster[leader].Port(FixService.KalshiRT));
        maker.Sends($"35=D|11=before|38=3|40=2|44=40|54=1|55={FixTrader.Market}");
        (await maker.HearsNext()).ShouldHave("150=0|11=before");

        _cluster[leader].Kill();
        await maker.Disconnected;
        maker.Sends($"35=D|11=meanwhile|38=3|40=2|44=39|54=1|55={FixTrader.Market}");
        int follower = Others(leader).Except([await _cluster.LeaderAsync(Others(leader))]).Single();
        await UntilAsync(async () => (await _cluster[follower].BotSellsAsync("sale")).ExitCode == 0, "the bot sells");
        await maker.ConnectAsync(_cluster[follower].Port(FixService.KalshiRT));

        (await maker.HearsNext()).ShouldHave("150=F|11=before|43=Y");
        (await maker.HearsNext()).ShouldHave("150=0|11=meanwhile");
    }
}

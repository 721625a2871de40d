using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Tossup.Cluster;
using Tossup.Hosting;
using Tossup.Venue;
using static Tossup.Wire.Tests.Cluster.ClusterStory;

namespace Tossup.Wire.Tests.Cluster;

[Collection(nameof(ClusterStory))]
[InProcess]
public sealed class StrangerTests : IAsyncDisposable
{
    private readonly HostedCluster _cluster = new();

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    [Fact]
    public async Task Two_nodes_make_a_cluster_that_a_third_cannot_join_unless_it_is_one_of_them()
    {
        TestExchange leader = await HostedCluster.LeaderAsync(await Task.WhenAll(_cluster.StartAsync(0), _cluster.StartAsync(1)));
        string[] reversed = [.. Enumerable.Reverse(_cluster.Addresses)];

        await IsKeptOutAsync(
            options => options with { ClusterSecretFile = _cluster.Folder.Save("guess", "not the secret of this cluster") },
            "does not have this node's cluster secret");
        await IsKeptOutAsync(options => options with { Dialect = "2026-11" }, "it has the classic dialect");
        await IsKeptOutAsync(options => options with { ClusterNodes = reversed }, "in the same order");

        string foreign = _cluster.Folder["foreign"];
        await (await TestExchange.StartAsync(dataFolder: foreign, alter: it => it with { Seed = 2 })).DisposeAsync();
        AuditReport before = DataFolder.Verify(foreign).Audit;
        await IsKeptOutAsync(options => options with { DataFolder = foreign }, "Nothing in it has been changed");
        Assert.Equal(before.StateHash, DataFolder.Verify(foreign).Audit.StateHash);

        // A backup of the cluster's own journal is a head start.
        DataFolder.Backup(leader.Venue.DataFolder!, _cluster.Folder["backup"]);
        await leader.Server.DepositAsync("alice", 5);
        TestExchange third = await _cluster.StartAsync(2, options => options with { DataFolder = _cluster.Folder["backup"] });
        await UntilAsync(() => third.Venue.DurableSequence == leader.Venue.DurableSequence, "it catches up");
        Assert.Equal((await leader.Server.AuditAsync()).StateHash, (await third.Server.AuditAsync()).StateHash);
    }

    [Theory]
    [InlineData("the secret", true)]
    [InlineData("a certificate of its own", false)]
    [InlineData("no certificate", false)]
    public async Task A_caller_hears_nothing_without_the_secret(string shown, bool isAnswered)
    {
        await _cluster.StartAsync(0);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPEndPoint.Parse(_cluster.Addresses[0]));
        using var caller = new PeerConnection(socket);
        using var deadline = new CancellationTokenSource(TestExchange.Deadline);

        Exception? refusal = await Record.ExceptionAsync(async () =>
        {
            await ShakeHandsAsync(caller.Stream, shown);
            await caller.SayAsync(new Greeting(Purpose.Standing), ClusterJson.Default.Greeting, deadline.Token);
            await caller.HearAsync(ClusterJson.Default.Answer, deadline.Token);
        });

        Assert.True(isAnswered ? refusal is null : refusal is IOException or AuthenticationException, $"{refusal}");
    }

    private static async Task ShakeHandsAsync(SslStream stream, string shown)
    {
        using var secret = new ClusterSecret(System.Text.Encoding.UTF8.GetBytes(Secret));
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 own = new CertificateRequest("CN=Tossup node", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UtcNow.AddDays(1));
        var stranger = new SslClientAuthenticationOptions
        {
            TargetHost = "tossup-node",
            ClientCertificateContext = shown == "no certificate" ? null : SslStreamCertificateContext.Create(own, null, true),
            RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate?.Subject == "CN=Tossup node",
        };
        await (shown == "the secret" ? secret.CallAsync(stream, default) : stream.AuthenticateAsClientAsync(stranger));
    }

    private async Task IsKeptOutAsync(Func<TossupOptions, TossupOptions> alter, string notice)
    {
        TestExchange stranger = await _cluster.StartAsync(2, alter);
        await UntilAsync(() => stranger.Notices.Any(line => line.Contains(notice)), $"it says {notice}");

        Assert.False(ClusterNode.Owns(stranger.Venue.DataFolder!));
        Assert.Equal(503, (await stranger.Anonymous.GetAsync("/markets")).Status);
        await stranger.Server.DisposeAsync();
    }
}

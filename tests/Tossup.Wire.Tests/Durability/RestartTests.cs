using Tossup.Venue;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Durability;

/// <summary>KalshiRT across restarts. A backup of a running exchange stands for what a crash would leave.</summary>
public sealed class RestartTests : FixStory
{
    private const string Index = "fix-sessions.index";

    private readonly TemporaryFolder _folders = new();
    private string _data = "";

    public override ValueTask InitializeAsync() => OpenAsync(_folders["first"]);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _folders.Dispose();
    }

    [Fact]
    public async Task An_order_that_is_resent_after_a_crash_runs_only_if_it_was_lost()
    {
        (FixTrader alice, FixTrader bob) = (await Begin("alice"), await LogOn("bob"));
        await bob.Sells("offer", 5, at: 40).Hears("150=0");
        (await alice.Buys("kept", 1, at: 40).HearsNext()).ShouldHave("34=2|150=F|39=2");

        await CrashAsync();

        FixTrader back = Resume("alice", seqNum: 4);
        await back.Resends(2, back.Order("kept", 1, 1, 40)).Resends(3, back.Order("lost", 1, 1, 40)).Hears(
            "35=A|34=3", "35=2|7=3", "150=F|11=lost|704=2.00");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_possible_resend_and_a_refusals_exec_id_are_known_after_a_restart(bool crashes)
    {
        FixTrader alice = await Begin("alice");
        FixReply[] first = await alice.Buys("done", 1, at: 40, "59=3").Buys("dear", 1, at: 100).Hears("150=4", "150=8");

        if (crashes) DataFolder.Backup(_data, _folders["crashed"]);
        alice.Dispose();
        await Exchange.DisposeAsync();
        await OpenAsync(crashes ? _folders["crashed"] : _data);

        FixReply[] heard = await Resume("alice", seqNum: 5)
            .Buys("done", 1, at: 40, "97=Y").Buys("new", 1, at: 100, "97=Y").Sends("35=2|7=3|16=3")
            .Hears("35=A", "150=8|11=new", "43=Y|11=dear");
        Assert.Equal(first[1].Content, heard[2].Content);
        Assert.NotEqual(first[1][17], heard[1][17]);
    }

    [Fact]
    public async Task The_cancels_of_a_guarded_session_at_a_restart_wait_for_it()
    {
        await (await Begin("alice", $"{SkipPending}|8013=Y")).Buys("a", 1, at: 40).Hears("150=0");

        await CrashAsync();

        await Resume("alice", seqNum: 4).Sends("35=2|7=4|16=4").Hears("35=A|34=5", "34=4|43=Y|150=4|11=a");
    }

    [Fact]
    public async Task A_message_keeps_its_dialect_when_the_exchange_changes_to_another()
    {
        (FixTrader alice, FixTrader bob) = (await Begin("alice"), await LogOn("bob"));
        await bob.Sells("offer", 1, at: 40).Hears("150=0");
        await alice.Buys("a", 2, at: 40, "59=3").Hears("150=F", "150=4");

        await CrashAsync(dialect: "2026-11");

        await Resume("alice", seqNum: 4).Sends("35=2|7=2|16=3").Hears("35=A|34=5", "150=F|30=", "150=4");
    }

    [Theory]
    [InlineData("kept")]
    [InlineData("deleted")]
    [InlineData("damaged")]
    [InlineData("emptied")]
    public async Task A_session_goes_on_after_a_stop_whatever_became_of_the_index(string fate)
    {
        FixTrader alice = await Begin("alice");
        FixReply placed = (await alice.Buys("a", 1, at: 40).Hears("150=0"))[0];
        Task stopped = Exchange.DisposeAsync().AsTask();
        await alice.IsLoggedOut("Service shutting down");
        await stopped;

        string index = Path.Combine(_data, Index);
        byte[] bytes = await File.ReadAllBytesAsync(index);
        bytes[^20] ^= 1;
        if (fate == "deleted") File.Delete(index);
        else if (fate != "kept") await File.WriteAllBytesAsync(index, fate == "damaged" ? bytes : []);
        await OpenAsync(_data);

        bool isNoticed = Exchange.Notices.Any(each => each.Contains(Index, StringComparison.Ordinal));
        Assert.Equal(fate is "damaged" or "emptied", isNoticed);
        FixReply[] heard = await Resume("alice", seqNum: 4).Sends("35=2|7=2|16=2").Hears("35=A|34=5", "43=Y");
        Assert.Equal(placed.Content, heard[1].Content);
    }

    [Fact]
    public async Task An_index_that_is_ahead_of_a_restored_journal_is_not_believed()
    {
        FixTrader alice = await Begin("alice");
        DataFolder.Backup(_data, _folders["backup"]);
        await alice.Buys("a", 1, at: 40).Hears("150=0");
        alice.Dispose();
        await Exchange.DisposeAsync();

        File.Copy(Path.Combine(_data, Index), Path.Combine(_folders["backup"], Index));
        await OpenAsync(_folders["backup"]);

        await Resume("alice", seqNum: 2).Hears("35=A|34=2");
    }

    [Fact, InProcess]
    public async Task Messages_far_apart_in_a_long_journal_are_found_from_any_start()
    {
        FixTrader alice = await Begin("alice");
        for (int order = 0; order < 4; order++)
        {
            (await alice.Buys($"o{order}", 1, at: 40).HearsNext()).ShouldHave($"34={order + 2}");
            for (int record = 0; record < (order == 1 ? 15_000 : 60_000); record++) Exchange.Venue.Note([]);
        }

        await alice.Sends("35=5").IsLoggedOut();
        await Exchange.DisposeAsync();
        await OpenAsync(_data);

        FixTrader back = Resume("alice", seqNum: 7);
        await back.Sends("35=2|7=1|16=0").Hears("35=A|34=7", "35=4|36=2", "11=o0", "11=o1", "11=o2", "11=o3", "35=4|34=6|36=8");
        await back.Sends("35=2|7=4|16=5").Hears("34=4|11=o2", "34=5|11=o3");
    }

    private async Task CrashAsync(string dialect = "classic")
    {
        DataFolder.Backup(_data, _folders["crashed"]);
        await Exchange.DisposeAsync();
        await OpenAsync(_folders["crashed"], dialect);
    }

    private async ValueTask OpenAsync(string data, string dialect = "classic") =>
        Exchange = await TestExchange.StartAsync(dialect: dialect, dataFolder: _data = data);
}

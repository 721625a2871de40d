using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

public sealed class DamageTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly DataFiles _files;

    public DamageTests() => _files = new DataFiles(new LocalDisk(flushes: false), _folder.Path);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_value_out_of_all_range_behind_a_good_checksum_is_refused_in_words()
    {
        await using TestVenue venue = await StartAsync();
        await ForgeAsync(
            venue,
            new Timestamp(long.MaxValue / 2),
            new CancelOnDisconnectSet(new KeyId(99), Enabled: true),
            new AccountFunded(new AccountId(1), Money.FromDollars(1)));
        Action[] uses =
        [
            () => DataFolder.Export(venue.Folder.Path, ExportTable.Ledger, ExportFormat.JsonLines, TextWriter.Null),
            () => venue.Open(),
        ];

        Assert.All(uses, use => Assert.Contains("no exchange can have stored", Assert.Throws<DataFolderException>(use).Message));
    }

    [Fact]
    public async Task A_stored_key_of_no_member_is_refused_with_its_place()
    {
        await using TestVenue venue = await StartAsync();
        await ForgeAsync(venue, Start, new KeyRegistered(new ApiKey(new KeyId(3), new MemberId(99), new KeyTerms("stray", ""))));

        Assert.Matches(@"00000001\.journal.*do not follow", Assert.Throws<DataFolderException>(venue.Open).Message);
    }

    [Fact]
    public async Task A_torn_tail_is_cut_and_reported_and_trading_goes_on()
    {
        await using TestVenue venue = await StartAsync();
        await venue.TradeAsync(5, cents: 40);
        (string hash, string journal, long end) = (await venue.HashAsync(), venue.Folder["00000001.journal"], 0);

        await venue.RestartAsync(whileDown: () =>
        {
            end = new FileInfo(journal).Length;
            File.AppendAllBytes(journal, new byte[77]);
        });

        Assert.StartsWith($"Cut a torn tail of 77 bytes from {journal} at offset {end}:", Assert.Single(venue.Warnings));
        Assert.Equal(hash, await venue.HashAsync());
        await venue.TradeAsync(1, cents: 41);
        await venue.RestartAsync();
        Assert.Single(venue.Warnings);
    }

    [Fact]
    public async Task Any_flipped_byte_of_stored_records_stops_the_start_with_the_file_and_the_offset()
    {
        await WriteAsync(orders: 3, segmentSize: long.MaxValue);
        string journal = _folder["00000001.journal"];
        byte[] sound = await File.ReadAllBytesAsync(journal);

        // The last frame only marks the clean stop.
        for (int at = 0; at < sound.Length - Frame.Size; at++)
        {
            byte[] damaged = [.. sound];
            damaged[at] ^= 0x10;
            await File.WriteAllBytesAsync(journal, damaged);

            string refusal = Refusal();
            Assert.StartsWith(journal, refusal);
            Assert.InRange(int.Parse(refusal.Split(" at offset ")[1].Split(':', ',')[0], provider: null), 0, at);
            Assert.Contains("backup", refusal);
            Assert.Equal(damaged, await File.ReadAllBytesAsync(journal));
        }
    }

    [Fact]
    public async Task A_newer_format_is_refused_by_name()
    {
        await WriteAsync(orders: 1, segmentSize: long.MaxValue);
        using (IFile file = _files.Disk.OpenToWrite(_folder["00000001.journal"]))
        {
            new FileHeader(FileKind.Segment, Number: 1, Sequence: 1, FileHeader.FormatVersion + 1).WriteTo(file);
        }

        Assert.Contains($"has format {FileHeader.FormatVersion + 1} at offset 8", Refusal());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(-1)]
    public async Task A_missing_segment_stops_the_start_even_where_a_snapshot_covers_it(int number)
    {
        await WriteAsync(orders: 40, segmentSize: 400);
        if (number < 0) number = _files.Numbers(FileKind.Snapshot).Single();
        int[] segments = _files.Numbers(FileKind.Segment);
        foreach (int gone in segments.Where(segment => segment == number || (number > 2 && segment > number)))
        {
            File.Delete(_files.PathOf(FileKind.Segment, gone));
        }

        Assert.StartsWith($"{_files.PathOf(FileKind.Segment, number)} is missing.", Refusal());
    }

    [Fact]
    public async Task A_damaged_snapshot_stops_the_start_and_deleting_it_as_told_loses_nothing()
    {
        await WriteAsync(orders: 40, segmentSize: 400);
        string hash = DataFolder.Verify(_folder.Path).Audit.StateHash;
        string snapshot = _files.PathOf(FileKind.Snapshot, _files.Numbers(FileKind.Snapshot).Single());
        await File.WriteAllBytesAsync(snapshot, (await File.ReadAllBytesAsync(snapshot))[..^Frame.Size]);

        Assert.Matches("^.*snapshot is damaged at offset .* Delete that file", Refusal());

        File.Delete(snapshot);
        await using TradingVenue venue = TradingVenue.Open(new VenueOptions { DataFolder = _folder.Path, ManualClock = true });
        Assert.Equal(hash, (await venue.AuditAsync()).StateHash);
    }

    [Fact]
    public async Task Verify_finds_damage_in_a_segment_that_a_start_no_longer_reads()
    {
        await WriteAsync(orders: 40, segmentSize: 400);
        string old = _folder["00000002.journal"];
        await File.WriteAllBytesAsync(old, (await File.ReadAllBytesAsync(old))[..^1]);

        Assert.StartsWith(
            $"{old} is damaged at offset",
            Assert.Throws<DataFolderException>(() => DataFolder.Verify(_folder.Path)).Message);
    }

    [Fact]
    public async Task A_journal_that_is_behind_its_history_has_lost_records_and_is_refused()
    {
        await using TestVenue venue = await StartAsync();
        string journal = venue.Folder["00000001.journal"];
        byte[] older = await File.ReadAllBytesAsync(journal);
        await venue.TradeAsync(1, cents: 40);

        var refusal = await Assert.ThrowsAsync<DataFolderException>(
            () => venue.RestartAsync(() => File.WriteAllBytes(journal, older)));
        Assert.Contains("stored records have been lost", refusal.Message);
    }

    [Fact]
    public async Task A_history_that_is_not_a_database_is_refused_with_the_remedy()
    {
        await WriteAsync(orders: 1, segmentSize: long.MaxValue);
        await File.WriteAllTextAsync(_files.HistoryPath, new string('x', 5000));

        Assert.Matches("history.sqlite cannot be read: .* Delete that file", Refusal());
    }

    private string Refusal()
    {
        string atStart = Assert.Throws<DataFolderException>(
            () => TradingVenue.Open(new VenueOptions { DataFolder = _folder.Path })).Message;
        Assert.Equal(atStart, Assert.Throws<DataFolderException>(() => DataFolder.Verify(_folder.Path)).Message);
        return atStart;
    }

    private async Task WriteAsync(int orders, long segmentSize)
    {
        var inline = new StoreOptions
        {
            SegmentSize = segmentSize,
            InBackground = work =>
            {
                work();
                return Task.CompletedTask;
            },
        };
        using Store store = Store.Open(_files, inline, out Recovered past);
        var options = new VenueOptions { ManualClock = true, Start = Start };
        var sequencer = new Sequencer(past, new VenueDirectory(past.State), options);
        await sequencer.LeadAsync(new PublicIds(1), store.KeepAsync);
        await sequencer.TransactAsync(now => now.Execute(Weather).Rejection);
        for (int i = 0; i < orders; i++)
        {
            await sequencer.TransactAsync(now => now.Execute(Order(Maya, Side.Buy, 1, cents: 40)).Rejection);
        }
        store.MarkCleanStop();
    }

    /// <summary>Stops the venue, and adds a record with good checksums to its journal.</summary>
    private static async Task ForgeAsync(TestVenue venue, Timestamp time, params Notice[] notices)
    {
        await venue.Venue.DisposeAsync();
        var files = new DataFiles(new LocalDisk(flushes: false), venue.Folder.Path);
        using Store store = Store.Open(files, new StoreOptions(), out Recovered past);
        var forged = new RecordBuffer();
        forged.Reset(past.LastSequence + 1);
        Array.ForEach(notices, forged.Events.Add);
        forged.Seal(time, note: []);
        store.Append(forged);
    }
}

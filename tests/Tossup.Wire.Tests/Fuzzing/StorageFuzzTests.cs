using System.Buffers.Binary;
using System.IO.Hashing;
using Tossup.Hosting;
using Tossup.Venue;
using static Tossup.Wire.Tests.Fuzzing.Fuzzer;

namespace Tossup.Wire.Tests.Fuzzing;

/// <summary>Data folders that are spoiled, mostly behind their checksums, as a bug or an editor could leave them.</summary>
[InProcess]
public sealed class StorageFuzzTests
{
    private const int Head = 32;

    private readonly Fuzzer _fuzzer = new();

    [Theory]
    [InlineData("format-1", "2026-11", ".journal")]
    [InlineData("format-1", "2026-11", ".snapshot")]
    [InlineData("format-1-quotes", "2026-11", ".journal")]
    [InlineData("format-1-quotes", "2026-11", ".snapshot")]
    [InlineData("format-1-fix", "classic", ".journal")]
    [InlineData("format-1-fix", "classic", ".snapshot")]
    public Task A_spoiled_folder_is_refused_in_words_or_served(string fixture, string dialect, string kind)
    {
        string[] files = [.. Directory.GetFiles(Checkout.PathOf($"tests/fixtures/{fixture}")).Order()];
        return _fuzzer.RunAsync(25, exchange: null, async round =>
        {
            using var folder = new TemporaryFolder();
            string spoiled = _fuzzer.Pick([.. files.Where(file => Path.GetExtension(file) == kind && HasFrames(file))]);
            foreach (string file in files)
            {
                byte[] bytes = File.ReadAllBytes(file);
                File.WriteAllBytes(folder[Path.GetFileName(file)], file == spoiled ? Spoil(bytes) : bytes);
            }

            _fuzzer.Trying(spoiled);
            bool isSound = Attempt(() => DataFolder.Verify(folder.Path).Audit.Violations.Count == 0);
            Attempt(() => DataFolder.Export(
                folder.Path, _fuzzer.Pick(Enum.GetValues<ExportTable>()), ExportFormat.JsonLines, TextWriter.Null) >= 0);
            if (round % 4 == 0) await ServeAsync(folder.Path, dialect, isSound);
        });
    }

    // The records of this fixture have notes that no gateway wrote, and one of them starts like a session's.
    [Fact]
    public async Task A_note_of_a_FIX_session_that_is_cut_short_is_refused_with_its_place()
    {
        using var folder = new TemporaryFolder();
        foreach (string file in Directory.GetFiles(Checkout.PathOf("tests/fixtures/format-1")))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        TossupException refusal = await Assert.ThrowsAsync<TossupException>(
            () => TossupServer.StartAsync(new() { DataFolder = folder.Path, Dialect = "2026-11", ManualClock = true }));

        Assert.Equal("data_unusable", refusal.Code);
        Assert.Matches(@"\.journal.* FIX session cannot be read", refusal.Message);
    }

    private static bool HasFrames(string file) => new FileInfo(file).Length > Head;

    private static bool Attempt(Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (DataFolderException)
        {
            return false;
        }
    }

    private static async Task ServeAsync(string folder, string dialect, bool isSound)
    {
        List<string> notices = [];
        try
        {
            await using TossupServer server = await TossupServer.StartAsync(
                new() { DataFolder = folder, Dialect = dialect, ManualClock = true, OnNotice = notices.Add });
            // Figures that were changed and sealed again may not add up, and then the audit must say so.
            Assert.True((await server.AuditAsync()).Ok || !isSound);
        }
        catch (TossupException refusal)
        {
            // A snapshot that has lost its members looks like a new exchange, and the demo then clashes with what is left.
            Assert.Contains(refusal.Code, (string[])["data_unusable", "invalid_scenario"]);
        }

        Assert.DoesNotContain(notices, notice => notice.StartsWith("internal error", StringComparison.Ordinal));
    }

    private byte[] Spoil(byte[] file)
    {
        if (_fuzzer.OneIn(8)) return BytesOf(_fuzzer.Bytes(TextOf(file)));

        List<byte[]> frames = [];
        for (int at = Head; at < file.Length; at += frames[^1].Length)
        {
            frames.Add(file[at..(at + Head + BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(at)))]);
        }

        // The larger a frame, the likelier.
        int target = Head + _fuzzer.Random.Next(file.Length - Head);
        List<byte> sealedAgain = [.. file[..Head]];
        foreach (byte[] sound in frames)
        {
            int at = target - sealedAgain.Count;
            byte[] frame = at >= 0 && at < sound.Length ? Spoil(sound, at) : sound;
            if (frame != sound) target = -1;
            BinaryPrimitives.WriteInt32LittleEndian(frame, frame.Length - Head);
            BinaryPrimitives.WriteUInt64LittleEndian(frame.AsSpan(16), XxHash3.HashToUInt64(frame.AsSpan(Head)));
            BinaryPrimitives.WriteUInt64LittleEndian(
                frame.AsSpan(24), XxHash3.HashToUInt64(frame.AsSpan(0, 24), sealedAgain.Count));
            sealedAgain.AddRange(frame);
        }

        return [.. sealedAgain];
    }

    // Numbers are stored seven bits a byte, so a run of high bytes in place of one makes it huge and keeps the rest in step.
    private byte[] Spoil(byte[] frame, int at) => _fuzzer.Random.Next(3) switch
    {
        0 => [.. frame[..at], (byte)(frame[at] ^ (1 << _fuzzer.Random.Next(8))), .. frame[(at + 1)..]],
        1 => [.. frame[..at], (byte)_fuzzer.Random.Next(8), .. frame[(at + 1)..]],
        _ => [.. frame[..at], .. HighBytes(), 1, .. frame[(at + 1)..]],
    };

    private IEnumerable<byte> HighBytes() => Enumerable.Repeat(_fuzzer.Pick<byte>([0xFE, 0xFF]), _fuzzer.Random.Next(1, 10));
}

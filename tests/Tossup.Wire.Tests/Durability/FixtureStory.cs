using System.Security.Cryptography;
using System.Text.Json;
using Tossup.Fix;
using Tossup.Venue;
using Tossup.Wire.Tests.Fix;

namespace Tossup.Wire.Tests.Durability;

/// <summary>
/// An exchange on a copy of a folder that a released version wrote. If such a story fails, users would lose their data or
/// their sessions: mend the code, never the folder.
/// </summary>
public abstract class FixtureStory(string fixture, string dialect = "classic") : IAsyncLifetime
{
    // Every key in the folder is this one: an Ed25519 key in PKCS #8, whose seed is a sentence.
    internal static readonly SigningKey TestOnlyKey = SigningKey.FromPem(PemEncoding.WriteString(
        "PRIVATE KEY", [.. Convert.FromHexString("302e020100300506032b657004220420"), .. "A key for tests. It is no secret"u8]));

    private readonly TemporaryFolder _folder = CopyOf(fixture);

    private protected TestExchange Exchange { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Assert.Empty(DataFolder.Verify(_folder.Path).Warnings);
        Exchange = await TestExchange.StartAsync(dialect: dialect, dataFolder: _folder.Path);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Exchange.DisposeAsync();
        _folder.Dispose();
    }

    internal static TemporaryFolder CopyOf(string fixture)
    {
        var copy = new TemporaryFolder();
        foreach (string path in Directory.GetFiles(Checkout.PathOf($"tests/fixtures/{fixture}")))
        {
            File.Copy(path, copy[Path.GetFileName(path)]);
        }

        return copy;
    }

    private protected static TestKey Key(string id) => new(id, PrivateKeyFile: "", TestOnlyKey);

    private protected FixTrader Resume(string key, FixService service, int seqNum, string flags = "") =>
        new FixTrader(Key(key), Exchange.FixPort(service), service, Exchange.WallClock) { NextSeqNum = seqNum }
            .LogsOn($"98=0|108=30|1137=9|{flags}");

    protected async Task<JsonElement> ReadAsync(string key, string path) =>
        (await new RestClient(Exchange, Key(key)).GetAsync(path)).Json;

    protected async Task<IEnumerable<string>> ListAsync(string key, string list, params string[] fields) =>
        (await ReadAsync(key, $"/portfolio/{list}")).GetProperty(list).EnumerateArray()
            .Select(row => string.Join(' ', fields.Select(field => row.GetProperty(field))));
}

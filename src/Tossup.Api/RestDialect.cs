using System.Buffers;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>All that differs between dialects in this gateway.</summary>
internal sealed record RestDialect
{
    private static readonly RestDialect Classic = new() { ServesRetiredRoutes = true, SendsRetiredFields = true };

    private static readonly RestDialect November2026 = new()
    {
        HasShards = true,
        HidesArchivedRecords = true,
        ClientIdAlphabet = SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_-:+=/"),
    };

    public bool ServesRetiredRoutes { get; private init; }

    /// <summary>Integer cents and counts, and the other fields that Kalshi dropped during 2026.</summary>
    public bool SendsRetiredFields { get; private init; }

    /// <summary>Whether orders, fills and trades leave the live routes once they are under /historical.</summary>
    public bool HidesArchivedRecords { get; private init; }

    private bool HasShards { get; init; }

    /// <summary>Null allows whatever the exchange can hold.</summary>
    private SearchValues<char>? ClientIdAlphabet { get; init; }

    public static RestDialect Of(Dialect dialect) => dialect == Dialect.Classic ? Classic : November2026;

    /// <summary>The shard that answers for an exchange_index.</summary>
    public int ShardFor(int index) => HasShards ? index : 0;

    /// <summary>No text is the empty id.</summary>
    public bool TryReadClientId(string? text, out ClientOrderId id) =>
        ClientOrderId.TryParse(text ?? "", out id)
            && (ClientIdAlphabet is null || !text.AsSpan().ContainsAnyExcept(ClientIdAlphabet));
}

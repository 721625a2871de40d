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
        OrdersStayLive = TimeSpan.FromDays(14),
        SortsMarkets = true,
        RefusesBadEventCursor = true,
        UnknownBookIsEmpty = true,
        MaxCandlePeriods = 5_000,
        AllowsCaching = true,
        BasicTierHasNoSubaccounts = true,
        RefusesMalformedQuoteIds = true,
        ClosedToRestrictedKeys = ApiError.PermissionDenied,
        ClientIdAlphabet = SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_-:+=/"),
    };

    public bool ServesRetiredRoutes { get; private init; }

    /// <summary>Integer cents and counts, and the other fields that Kalshi dropped during 2026.</summary>
    public bool SendsRetiredFields { get; private init; }

    /// <summary>Whether orders, fills, trades and settlements leave the live routes once they are under /historical.</summary>
    public bool HidesArchivedRecords { get; private init; }

    /// <summary>How long after its last change an order goes under /historical.</summary>
    public TimeSpan OrdersStayLive { get; private init; } = Archive.LiveWindow;

    /// <summary>Whether the filters of /markets set its order and its paging. If not, it is in order of listing.</summary>
    public bool SortsMarkets { get; private init; }

    /// <summary>Whether /events refuses a cursor that cannot be read. Every other list starts again.</summary>
    public bool RefusesBadEventCursor { get; private init; }

    /// <summary>Whether a ticker that no market has gets an empty book, and is not unknown.</summary>
    public bool UnknownBookIsEmpty { get; private init; }

    /// <summary>How many periods, with candles or without, one request for a live market may span. Null for any.</summary>
    public int? MaxCandlePeriods { get; private init; }

    /// <summary>Whether the replies that Kalshi lets a cache keep say so.</summary>
    public bool AllowsCaching { get; private init; }

    public bool BasicTierHasNoSubaccounts { get; private init; }

    /// <summary>Whether the id of a request or a quote that is no UUID is a bad request, and not merely unknown.</summary>
    public bool RefusesMalformedQuoteIds { get; private init; }

    /// <summary>The answer to a key of one subaccount that calls an operation on the whole member.</summary>
    public ApiError ClosedToRestrictedKeys { get; private init; } = Refusals.For(Rejection.SubaccountNotPermitted);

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

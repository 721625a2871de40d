using System.Buffers;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>All that differs between dialects in this gateway.</summary>
internal sealed record RestDialect
{
    private static readonly RestDialect Classic = new()
    {
        ServesRetiredRoutes = true,
        SendsRetiredFields = true,
        ShortensOrderCosts = true,
    };

    private static readonly RestDialect November2026 = new()
    {
        HasShards = true,
        HidesArchivedRecords = true,
        RecordsStayLive = TimeSpan.FromDays(60),
        OrdersStayLive = TimeSpan.FromDays(14),
        CutoffStep = TimeSpan.FromDays(1),
        SortsMarkets = true,
        ListsMarketsOfEventOnce = true,
        LeavesOutEmptyMarketData = true,
        EndsTradesAtAnInstant = true,
        Quotes = QuoteDialect.November2026,
        ReadsQueriesAsKalshi = true,
        UnknownBookIsEmpty = true,
        NotArchived = new ApiError(404, "failed_to_get_market_by_ticker:_not_found"),
        AllowsCaching = true,
        BasicTierHasNoSubaccounts = true,
        ClosesPortfolioToFcms = true,
        QueuePositionsNeedFilter = true,
        NoQueuePositionsIsNull = true,
        ClosedToRestrictedKeys = ApiError.PermissionDenied with
        {
            Message = "this API key is restricted to a single sub-account and cannot access this endpoint",
        },
        ClientIdAlphabet = SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_-:+=/"),
    };

    public bool ServesRetiredRoutes { get; private init; }

    /// <summary>Integer cents and counts, and the other fields that Kalshi dropped during 2026.</summary>
    public bool SendsRetiredFields { get; private init; }

    /// <summary>Whether markets, orders, fills, trades and settlements leave the live routes once they are archived.</summary>
    public bool HidesArchivedRecords { get; private init; }

    /// <summary>How long after it settled or traded a record goes under /historical.</summary>
    public TimeSpan RecordsStayLive { get; private init; } = TimeSpan.FromDays(90);

    /// <summary>How long after its last change an order does.</summary>
    public TimeSpan OrdersStayLive { get; private init; } = TimeSpan.FromDays(90);

    /// <summary>How far the cutoffs move at a time, counted from midnight in UTC.</summary>
    public TimeSpan CutoffStep { get; private init; } = TimeSpan.FromSeconds(1);

    /// <summary>The answer under /historical for a market that is not there.</summary>
    public ApiError NotArchived { get; private init; } = ApiError.NotFound;

    /// <summary>Whether markets and events are listed in Kalshi's order. If not, they are in order of listing.</summary>
    public bool SortsMarkets { get; private init; }

    /// <summary>Whether the "markets" beside an event is empty when they are nested in it.</summary>
    public bool ListsMarketsOfEventOnce { get; private init; }

    /// <summary>Whether a candle leaves out the prices that it lacks, and the empty lists of /series are null.</summary>
    public bool LeavesOutEmptyMarketData { get; private init; }

    /// <summary>Whether the "max_ts" of public trades leaves out the rest of its second.</summary>
    public bool EndsTradesAtAnInstant { get; private init; }

    public QuoteDialect Quotes { get; private init; } = QuoteDialect.Classic;

    /// <summary>Whether a query that Kalshi refuses or misreads fares the same here. If not, it works, with a finding.</summary>
    public bool ReadsQueriesAsKalshi { get; private init; }

    /// <summary>Whether a ticker that no market has gets an empty book, and is not unknown.</summary>
    public bool UnknownBookIsEmpty { get; private init; }

    /// <summary>Whether the replies that Kalshi lets a cache keep say so.</summary>
    public bool AllowsCaching { get; private init; }

    public bool BasicTierHasNoSubaccounts { get; private init; }

    /// <summary>Whether an order's costs and fees have four decimals, and six only where four would round them.</summary>
    public bool ShortensOrderCosts { get; private init; }

    /// <summary>Whether an FCM is refused the fills and settlements under /portfolio.</summary>
    public bool ClosesPortfolioToFcms { get; private init; }

    /// <summary>Whether the list of queue positions must be asked for by market or by event.</summary>
    public bool QueuePositionsNeedFilter { get; private init; }

    public bool NoQueuePositionsIsNull { get; private init; }

    /// <summary>The answer to a key of one subaccount that calls an operation on the whole member.</summary>
    public ApiError ClosedToRestrictedKeys { get; private init; } = Refusals.For(Rejection.SubaccountNotPermitted);

    private bool HasShards { get; init; }

    /// <summary>Null allows whatever the exchange can hold.</summary>
    private SearchValues<char>? ClientIdAlphabet { get; init; }

    public static RestDialect Of(Dialect dialect) => dialect == Dialect.Classic ? Classic : November2026;

    /// <summary>The shard that answers for an exchange_index.</summary>
    public int ShardFor(int index) => HasShards ? index : 0;

    public ApiError ErrorFor(Grounds refused) =>
        refused.Reason == Rejection.RfqExists ? Quotes.RfqExists with { Grounds = refused } : Refusals.For(refused);

    /// <summary>No text is the empty id.</summary>
    public bool TryReadClientId(string? text, out ClientOrderId id) =>
        ClientOrderId.TryParse(text ?? "", out id) && AllowsCharactersOf(text);

    public bool AllowsCharactersOf(string? clientId) =>
        ClientIdAlphabet is null || !clientId.AsSpan().ContainsAnyExcept(ClientIdAlphabet);
}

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
        OrdersStayLive = TimeSpan.FromDays(14),
        SortsMarkets = true,
        RefusesClashingMarketFilters = true,
        SortsQuotesByPrice = true,
        RefusesBadCursors = true,
        ListsHaveOneForm = true,
        RefusesListOfEvents = true,
        RefusesTradeTimesInMilliseconds = true,
        UnknownBookIsEmpty = true,
        LeastDepth = 0,
        LongestBookTicker = 200,
        MaxCandlePeriods = 5_000,
        MaxBatchCandlePeriods = 10_000,
        EchoesCostExcludesFees = true,
        AllowsCaching = true,
        BasicTierHasNoSubaccounts = true,
        ClosesPortfolioToFcms = true,
        QueuePositionsNeedFilter = true,
        NoQueuePositionsIsNull = true,
        RefusesMalformedQuoteIds = true,
        ClosedToRestrictedKeys = ApiError.PermissionDenied with
        {
            Message = "this API key is restricted to a single sub-account and cannot access this endpoint",
        },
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

    /// <summary>Whether /markets refuses the filters that Kalshi calls incompatible, and does not combine them.</summary>
    public bool RefusesClashingMarketFilters { get; private init; }

    /// <summary>Whether the quotes on one request are listed best first, and not newest first.</summary>
    public bool SortsQuotesByPrice { get; private init; }

    /// <summary>Whether the lists of events, requests and quotes refuse an unreadable cursor. Others start again.</summary>
    public bool RefusesBadCursors { get; private init; }

    /// <summary>Whether each list in a query is either separated by commas or repeated. If not, both forms work.</summary>
    public bool ListsHaveOneForm { get; private init; }

    /// <summary>Whether "event_ticker" takes a single event wherever Kalshi says so.</summary>
    public bool RefusesListOfEvents { get; private init; }

    public bool RefusesTradeTimesInMilliseconds { get; private init; }

    /// <summary>Whether a ticker that no market has gets an empty book, and is not unknown.</summary>
    public bool UnknownBookIsEmpty { get; private init; }

    /// <summary>The lowest "depth" of a book that is accepted. Zero and below ask for every level.</summary>
    public int? LeastDepth { get; private init; }

    /// <summary>In characters, in a request for several books. Null for any.</summary>
    public int? LongestBookTicker { get; private init; }

    /// <summary>How many periods, with candles or without, one request for a live market may span. Null for any.</summary>
    public int? MaxCandlePeriods { get; private init; }

    /// <summary>The same for a request for several markets, whose periods add up.</summary>
    public int? MaxBatchCandlePeriods { get; private init; }

    /// <summary>Whether a request and its quotes show "target_cost_excludes_fees".</summary>
    public bool EchoesCostExcludesFees { get; private init; }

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

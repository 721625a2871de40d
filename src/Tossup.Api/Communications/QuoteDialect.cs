using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The part of <see cref="RestDialect"/> that is about requests for quote.</summary>
internal sealed record QuoteDialect
{
    public static QuoteDialect Classic { get; } = new() { FiltersByMarket = true };

    public static QuoteDialect November2026 { get; } = new()
    {
        SortsByPrice = true,
        EchoesCostExcludesFees = true,
        RefusesMalformedIds = true,
        RequiresUserFilter = true,
        RequiresJsonToConfirm = true,
        HidesQuotesOfDeletedRfqs = true,
        LapsedQuotesStayAccepted = true,
        OmitsEmptyAndPrivateFields = true,
        RfqExists = new(409, "already_exists"),
    };

    /// <summary>Whether the quotes on one request are listed best first, and not newest first.</summary>
    public bool SortsByPrice { get; private init; }

    /// <summary>Whether a request and its quotes show "target_cost_excludes_fees".</summary>
    public bool EchoesCostExcludesFees { get; private init; }

    /// <summary>Whether the id of a request or a quote that is no UUID is a bad request, and not merely unknown.</summary>
    public bool RefusesMalformedIds { get; private init; }

    /// <summary>Whether a list of quotes must ask for those that the caller made, or for those that it was given.</summary>
    public bool RequiresUserFilter { get; private init; }

    /// <summary>Whether "market_ticker" and "event_ticker" narrow a list of quotes. If not, they are ignored.</summary>
    public bool FiltersByMarket { get; private init; }

    /// <summary>Whether a confirmation needs the content type of JSON, though its body says nothing.</summary>
    public bool RequiresJsonToConfirm { get; private init; }

    /// <summary>Whether a request's quotes leave its requester's list when it is deleted.</summary>
    public bool HidesQuotesOfDeletedRfqs { get; private init; }

    /// <summary>Whether a quote that was not confirmed in time still reads as accepted, and not as canceled.</summary>
    public bool LapsedQuotesStayAccepted { get; private init; }

    /// <summary>Whether a declined side has no size, the primary account no number, and another's request few details.</summary>
    public bool OmitsEmptyAndPrivateFields { get; private init; }

    /// <summary>The answer to a second open request in a market.</summary>
    public ApiError RfqExists { get; private init; } = Refusals.For(Rejection.RfqExists);
}

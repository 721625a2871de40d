using Tossup.Engine;

namespace Tossup.Api;

/// <summary>What the routes of requests and of quotes both read.</summary>
internal static class QuoteParameters
{
    private static readonly Vocabulary<bool> Self = new(("self", true));

    /// <summary>Nothing has the empty id.</summary>
    public static Guid IdInPath(this Call call, string name)
    {
        if (Guid.TryParseExact(call.PathValue(name), "D", out Guid id)) return id;
        if (call.Dialect.Quotes.RefusesMalformedIds) call.Refuse(ApiError.InvalidParameters.Because($"{name} must be a UUID"));
        return Guid.Empty;
    }

    /// <summary>Another member's user id is refused, or the filter would tell who is behind a pseudonym.</summary>
    public static bool AsksForSelf(this Query query, string filter, string userId)
    {
        string? user = query.Text(userId);
        if (user is not null && !(Guid.TryParse(user, out Guid id) && id == query.Call.Directory.Ids.Of(query.Call.Key.Member)))
        {
            query.Call.Refuse(ApiError.PermissionDenied.Because(
                $"{userId} must be your own user id, which is not your communications id: or send {filter}=self"));
        }

        return query.Choice(filter, Self) ?? user is not null;
    }

    public static Func<RfqTerms, bool> MarketFilter(this Query query)
    {
        (MarketId? market, string[]? events) = (query.Market("market_ticker"), query.List("event_ticker"));
        return request => (market is null || market == request.Market)
            && events?.Contains(query.Call.Directory[request.Market].EventTicker) != false;
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The public tape, newest first. Every trade here is made on the book, so none is a block trade.</summary>
internal static class TradeRoutes
{
    public static ValueTask<Reply> List(Call call)
    {
        if (call.Dialect.RefusesTradeTimesInMilliseconds && (IsInMilliseconds("min_ts") || IsInMilliseconds("max_ts")))
        {
            call.Refuse(ApiError.BadRequest.Because("min_ts and max_ts are in seconds"));
        }

        return List(call, Archive.Live(call));

        // Taken for seconds, any recent time in milliseconds is past the end of time.
        bool IsInMilliseconds(string name) => call.Query.Time(name) == Timestamp.EndOfTime;
    }

    public static ValueTask<Reply> ListArchived(Call call) => List(call, Archive.Of(call).Past);

    private static ValueTask<Reply> List(Call call, Period period)
    {
        Paging paging = call.Query.Paging(zeroIsStandard: true);
        HistoryQuery query = paging.Query(call.Query.Period().Within(period));
        var markets = MarketFilter.Read(call.Query);
        bool onlyBlocks = call.Query.Flag("is_block_trade") == true;
        return call.LookThenAsync(exchange => onlyBlocks ? [] : markets.IdsIn(exchange.State.Markets), async ids =>
            paging.Cut(await call.Venue.History.TradesAsync(query with { Markets = ids }))
                .ToReply("trades", FillJson.WriteTrade));
    }
}

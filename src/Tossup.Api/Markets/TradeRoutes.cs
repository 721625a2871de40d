using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The public tape, newest first. Every trade here is made on the book, so none is a block trade.</summary>
internal static class TradeRoutes
{
    public static ValueTask<Reply> List(Call call) => List(call, Archive.Live(call));

    public static ValueTask<Reply> ListArchived(Call call) => List(call, Archive.Of(call).Past);

    private static ValueTask<Reply> List(Call call, Period period)
    {
        Paging paging = call.Query.Paging(zeroIsStandard: true);
        HistoryQuery query = paging.Query(ReadPeriod(call).Within(period));
        var markets = MarketFilter.Read(call.Query);
        bool onlyBlocks = call.Query.Flag("is_block_trade") == true;
        return call.LookThenAsync(exchange => onlyBlocks ? [] : markets.IdsIn(exchange.State.Markets), async ids =>
            paging.Cut(await call.Venue.History.TradesAsync(query with { Markets = ids }))
                .ToReply("trades", FillJson.WriteTrade));
    }

    private static Period ReadPeriod(Call call)
    {
        // Taken for seconds, any recent time in milliseconds is past the end of time.
        (Timestamp? from, Timestamp? to) = (call.Query.Time("min_ts"), call.Query.Time("max_ts"));
        if (from == Timestamp.EndOfTime || to == Timestamp.EndOfTime)
        {
            call.Query.RefuseIfStrict(
                "the times of trades in milliseconds",
                ApiError.BadRequest.Because("min/max timestamp must be in seconds, not milliseconds"));
        }

        return call.Dialect.EndsTradesAtAnInstant ? new Period(from, to + TimeSpan.FromMicroseconds(1)) : call.Query.Period();
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Order books as Kalshi shows them: bids for YES and bids for NO, each in its own prices, from low to high.</summary>
internal static class BookRoutes
{
    private const int MaxDepth = 100;
    private const int MaxBooks = 100;
    private const int LongestTicker = 200;

    public static ValueTask<Reply> Get(Call call)
    {
        long? asked = call.Query.Integer("depth");
        if (asked > MaxDepth) call.Query.Refuse("depth", $"must be at most {MaxDepth}");
        if (asked < 0) call.Query.RefuseIfStrict("a depth below 0", Query.Invalid("depth", "must be at least 0"));
        return call.TransactAsync(exchange =>
        {
            int depth = asked > 0 ? (int)asked : int.MaxValue;
            if (Snapshot(call, exchange, call.PathValue("ticker"), depth) is not BookView book) return ApiError.NotFound;
            return Reply.Ok(json =>
            {
                json.Retired?.Object("orderbook", book, WriteWhole);
                json.Object("orderbook_fp", book, WriteExact);
            });
        });
    }

    public static ValueTask<Reply> List(Call call)
    {
        string[] tickers = call.Query.Unsplit("tickers", answer: "one empty book: repeat tickers for each market") ?? [];
        if (tickers is []) call.Query.RefuseMissing("tickers");
        if (tickers.Length > MaxBooks) call.Query.Refuse("tickers", $"must list at most {MaxBooks} markets");
        if (tickers.Any(ticker => ticker.Length > LongestTicker))
        {
            string cause = $"must have at most {LongestTicker} characters, and be repeated for each market";
            call.Query.RefuseIfStrict($"a ticker of over {LongestTicker} characters", Query.Invalid("tickers", cause));
        }

        return call.TransactAsync(exchange =>
        {
            BookView[] books = [.. tickers.Select(ticker => Snapshot(call, exchange, ticker)).OfType<BookView>()];
            return Reply.Ok(json => json.Objects("orderbooks", books, (entry, book) =>
            {
                entry.Text("ticker", book.Ticker);
                entry.Object("orderbook_fp", book, WriteExact);
            }));
        });
    }

    private static BookView? Snapshot(Call call, Transaction exchange, string ticker, int depth = int.MaxValue)
    {
        if (exchange.State.Markets.Find(ticker) is not Market market)
        {
            return call.Dialect.UnknownBookIsEmpty ? new BookView(ticker, [], []) : null;
        }

        call.Venue.Tap.Note(GapStep.Mended, call.Caller, market.Id);
        return BookView.Of(market, depth);
    }

    private static void WriteExact(KalshiWriter json, BookView book)
    {
        json.Array("yes_dollars", book.Yes, BookLevel.WriteExact);
        json.Array("no_dollars", book.No, BookLevel.WriteExact);
    }

    private static void WriteWhole(KalshiWriter json, BookView book)
    {
        json.Array("yes", BookLevel.ByCent(book.Yes), BookLevel.WriteInCents);
        json.Array("no", BookLevel.ByCent(book.No), BookLevel.WriteInCents);
        json.Array("yes_dollars", book.Yes, BookLevel.WriteInWholeContracts);
        json.Array("no_dollars", book.No, BookLevel.WriteInWholeContracts);
    }
}

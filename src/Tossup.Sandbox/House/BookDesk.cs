using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The operator's hand on the house: sets a book, or fills an order. A refused call changes nothing.</summary>
public sealed class BookDesk(VenueSeat seat)
{
    internal void Map(ControlRoutes routes)
    {
        routes.Put("/markets/{ticker}/book", AnswerBookAsync);
        routes.Post("/orders/{id}/fill", AnswerFillAsync);
    }

    /// <summary>Returns the whole book as it then stands, with members' orders.</summary>
    public async Task<HouseQuote[]> SetBookAsync(string ticker, HouseQuote[] quotes) => await seat.Venue.TransactAsync(turn =>
    {
        Market market = turn.State.MarketNamed(ticker);
        HouseQuote[] wanted = [.. quotes.Where(quote => !quote.Quantity.IsZero)];
        Rejection rejection = turn.Execute(new SetHouseBook(market.Id, wanted)).Rejection;
        if (rejection != Rejection.None) throw ExplainBook(rejection, market, wanted);

        turn.Execute(new BriefHouse(market.Id, HouseBook.SetByHand));
        return Enum.GetValues<Side>()
            .SelectMany(side => market.Book[side].Levels, (side, level) => new HouseQuote(side, level.Price, level.Quantity))
            .ToArray();
    });

    /// <summary>Returns the order as it then stands.</summary>
    /// <param name="count">Null is all that remains.</param>
    public async Task<OrderState> FillAsync(string id, Quantity? count) => await seat.Venue.TransactAsync(transaction =>
    {
        ExchangeState state = transaction.State;
        Order order = (Guid.TryParse(id, out Guid uuid) ? state.Orders.Find(state.Ids.OrderOf(uuid)) : null)
            ?? throw RefusalException.NotFound("order_not_found", $"there is no resting order {Wording.Quote(id)}");
        Outcome outcome = transaction.Execute(new FillOrder(order.State.Id, count));
        return outcome.Rejection == Rejection.None ? order.State : throw ExplainFill(outcome.Rejection, order);
    });

    private static RefusalException ExplainBook(Rejection rejection, Market market, HouseQuote[] quotes)
    {
        string ticker = market.Listing.Ticker;
        return rejection switch
        {
            Rejection.InvalidPrice => RefusalException.InvalidRequest(
                $"{Name(quotes.First(quote => !market.Listing.Grid.Contains(quote.Price)))} is off the price grid of {ticker}"),
            Rejection.InvalidQuantity => RefusalException.InvalidRequest($"{ticker} trades only whole contracts"),
            Rejection.PostOnlyCross => RefusalException.InvalidRequest(
                $"{Name(Best(Side.Buy))} and {Name(Best(Side.Sell))} must add up to less than $1"),
            _ => Explain(rejection, market),
        };

        HouseQuote Best(Side side) => new(side, HouseQuote.Best(quotes, side)!.Value, Quantity.Zero);
        static string Name(HouseQuote bid) => $"a {(bid.Side == Side.Buy ? "YES" : "NO")} bid of ${bid.Side.Pays(bid.Price)}";
    }

    private static RefusalException ExplainFill(Rejection rejection, Order order) => rejection switch
    {
        Rejection.OrderAlreadyFilled => RefusalException.Conflict("order_not_resting", "the order has already filled"),
        Rejection.OrderNotFound => RefusalException.Conflict("order_not_resting", "the order has been canceled"),
        Rejection.InvalidQuantity => RefusalException.InvalidRequest(
            $"count must be {(order.Market.Listing.TradesFractions ? "" : "whole, ")}above zero "
            + $"and at most the {order.State.Unfilled} that remain"),
        Rejection.OrderGroupTriggered => RefusalException.Conflict(
            "order_unreachable", "filling the orders ahead would trigger this order's group, which would cancel it"),
        Rejection.InsufficientBalance =>
            RefusalException.Conflict("order_unreachable", "the order's account cannot pay for the fill"),
        _ => Explain(rejection, order.Market),
    };

    private static RefusalException Explain(Rejection rejection, Market market) => rejection switch
    {
        Rejection.ExchangePaused or Rejection.TradingPaused =>
            RefusalException.Conflict("trading_paused", "the house cannot trade during a pause"),
        Rejection.MarketInactive or Rejection.MarketClosed or Rejection.MarketSettled => RefusalException.Conflict(
            "wrong_market_status", $"the house cannot trade in {market.Listing.Ticker} while it is {market.Phase.Status.Word()}"),
        Rejection.AmountTooLarge => RefusalException.InvalidRequest("that is more contracts than the house can trade"),
        _ => throw new UnreachableException(rejection.ToString()),
    };

    /// <summary>As in Kalshi's books: each outcome's bids, the best last.</summary>
    private static void WriteBids(Utf8JsonWriter json, string outcome, IEnumerable<HouseQuote> bids)
    {
        json.WriteStartArray(outcome);
        foreach ((Side side, Price price, Quantity size) in bids.Reverse())
        {
            json.WriteStartArray();
            json.WriteStringValue($"{side.Pays(price)}");
            json.WriteStringValue($"{size}");
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private async Task<Action<Utf8JsonWriter>> AnswerBookAsync(HttpRequest request)
    {
        Fields body = await request.ReadFieldsAsync("yes", "no");
        IEnumerable<HouseQuote> quotes = KalshiValues.Outcomes
            .SelectMany(outcome => QuoteReader.Bids(body[outcome.Key], outcome.Value, inCents: false));
        HouseQuote[] book = await SetBookAsync(request.Route("ticker"), [.. quotes]);
        return json =>
        {
            json.WriteString("ticker", request.Route("ticker"));
            foreach ((string outcome, Side side) in KalshiValues.Outcomes)
            {
                WriteBids(json, outcome, book.Where(level => level.Side == side));
            }
        };
    }

    private async Task<Action<Utf8JsonWriter>> AnswerFillAsync(HttpRequest request)
    {
        JsonInput? count = (await request.ReadFieldsAsync("count"))["count"];
        OrderState order = await FillAsync(request.Route("id"), count?.AsText() is "all" ? null : count?.AsContracts());
        return json =>
        {
            json.WriteString("order_id", request.Route("id"));
            json.WriteString("fill_count", $"{order.Filled}");
            json.WriteString("remaining_count", $"{order.Remaining}");
        };
    }
}

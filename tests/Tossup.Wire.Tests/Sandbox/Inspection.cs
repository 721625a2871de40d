using System.Net.Http.Headers;
using Tossup.Engine;

namespace Tossup.Wire.Tests.Sandbox;

/// <summary>The operator's view of an exchange: its control API over HTTP, and a look at what it holds.</summary>
internal static class Inspection
{
    public static Task<RestReply> ControlAsync(this TestExchange exchange, string call, string? body = null) =>
        exchange.ControlAsync(call, body, new AuthenticationHeaderValue("Bearer", exchange.Server.ControlToken));

    /// <param name="call">A method and a path, as in "GET /clock".</param>
    public static async Task<RestReply> ControlAsync(
        this TestExchange exchange, string call, string? body, AuthenticationHeaderValue? authorization)
    {
        string[] words = call.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(words[0]), exchange.Server.ControlAddress + words[1]);
        request.Content = body is null ? null : new StringContent(body);
        request.Headers.Authorization = authorization;
        return await RestReply.ToAsync(request, words[1], exchange.Http);
    }

    public static string Field(this RestReply reply, string name)
    {
        Assert.True(reply.Status == 200, reply.Text);
        return reply.Json.GetProperty(name).ToString();
    }

    public static void ShouldBeRefused(this RestReply reply, int status, string code, string cause = "")
    {
        Assert.Equal((status, code), (reply.Status, reply.Json.GetProperty("error").GetProperty("code").GetString()));
        Assert.Contains(cause, reply.Json.GetProperty("error").GetProperty("message").GetString());
    }

    public static async Task<T> LookAsync<T>(this TestExchange exchange, Func<ExchangeState, T> look) =>
        await exchange.Venue.TransactAsync(transaction => look(transaction.State));

    public static Task<T> MarketAsync<T>(this TestExchange exchange, string ticker, Func<Market, T> look) =>
        exchange.LookAsync(state => look(state.Markets.Find(ticker)!));

    /// <summary>Best first, as "100.00@0.4000 | 80.00@0.4500": the bids, then the asks.</summary>
    public static Task<string> BookAsync(this TestExchange exchange, string ticker) =>
        exchange.MarketAsync(ticker, market => $"{Levels(market.Book[Side.Buy])} | {Levels(market.Book[Side.Sell])}".Trim());

    public static async Task<string> HashAsync(this TestExchange exchange) => (await exchange.Server.AuditAsync()).StateHash;

    public static Task<RestReply> BuyYesAsync(this RestClient trader, string ticker, int count, int cents) => trader.PostAsync(
        "/portfolio/orders", $$"""{"ticker":"{{ticker}}","side":"yes","action":"buy","count":{{count}},"yes_price":{{cents}}}""");

    public static async Task<int> CentsAsync(this RestClient trader) =>
        (await trader.GetAsync("/portfolio/balance")).Json.GetProperty("balance").GetInt32();

    private static string Levels(BookSide side) =>
        string.Join(' ', side.Levels.Select(level => $"{level.Quantity}@{level.Price}"));
}

using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Quotes;

/// <summary>The steps of a request for quote over REST, each expected to succeed.</summary>
internal static class Negotiating
{
    public const string RfqsPath = "/communications/rfqs";
    public const string QuotesPath = "/communications/quotes";
    public const string QuotesMade = $"{QuotesPath}?user_filter=self";
    public const string QuotesReceived = $"{QuotesPath}?rfq_user_filter=self";

    public static string Request(string terms) =>
        Trading.Merge($$"""{ "market_ticker": "{{Trading.Heat}}", "contracts_fp": "10.00", "rest_remainder": false }""", terms);

    public static string Offer(string rfq, decimal yes, decimal no, string terms = "") => Trading.Merge(
        FormattableString.Invariant($$"""{ "rfq_id": "{{rfq}}", "yes_bid": "{{yes}}", "no_bid": "{{no}}" }"""), terms);

    public static async Task<string> Requests(this RestClient requester, int count, string terms = "") =>
        (await requester.PostAsync(RfqsPath, Trading.Merge(Request($""" "contracts_fp": "{count}" """), terms)).ShouldBe(201))
            .Text("id");

    public static async Task<string> Quotes(this RestClient maker, string rfq, decimal yes, decimal no, string terms = "") =>
        (await maker.PostAsync(QuotesPath, Offer(rfq, yes, no, terms)).ShouldBe(201)).Text("id");

    public static Task<RestReply> TriesToAccept(this RestClient requester, string quote, string side = "no") =>
        requester.PutAsync($"{QuotesPath}/{quote}/accept", $$"""{ "accepted_side": "{{side}}" }""");

    public static Task Accepts(this RestClient requester, string quote) => requester.TriesToAccept(quote).ShouldBe(204);

    public static Task Confirms(this RestClient maker, string quote) =>
        maker.PutAsync($"{QuotesPath}/{quote}/confirm", "{}").ShouldBe(204);

    public static Task QuoteShouldBe(this RestClient party, string quote, string status) =>
        party.GetAsync($"{QuotesPath}/{quote}").ShouldShow($$"""{ "quote": { "status": "{{status}}" } }""");

    public static Task Waits(this TestExchange exchange, int seconds) =>
        exchange.Server.AdvanceClockAsync(TimeSpan.FromSeconds(seconds));
}

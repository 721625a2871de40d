using System.Text.Json;
using Tossup.Wire.Tests.Rest;
using Tossup.Wire.Tests.WebSocket;
using static Tossup.Wire.Tests.Quotes.Negotiating;

namespace Tossup.Wire.Tests.Quotes;

/// <summary>What Kalshi was seen to answer under /communications. 2026-11 does the same, and classic stays lenient.</summary>
public abstract class RecordedQuoteTests(string dialect) : SocketStory(dialect)
{
    public sealed class Classic() : RecordedQuoteTests("classic");
    public sealed class November() : RecordedQuoteTests("2026-11");

    private bool IsNovember => Exchange.Dialect == Trading.Strict;

    [Fact]
    public async Task A_list_of_quotes_says_whose_they_are_even_if_it_names_their_request()
    {
        string rfq = await Alice.Requests(10), quote = await Bob.Quotes(rfq, 0.40m, 0.55m);
        string pseudonym = (await Alice.GetAsync("/communications/id").ShouldBe(200)).Text("communications_id");
        string byUser = $"{QuotesPath}?rfq_creator_user_id=";

        await Alice.GetAsync($"{byUser}{Exchange.Server.Accounts["alice"].UserId}").ShouldList("quotes", "id", quote);
        await Alice.GetAsync($"{byUser}{pseudonym}").ShouldFail(403, "permission_denied", "rfq_user_filter=self");
        Assert.Empty(await Exchange.Server.GetReportAsync());

        Task<RestReply> unfiltered = Alice.GetAsync($"{QuotesPath}?rfq_id={rfq}");
        await (IsNovember
            ? unfiltered.ShouldFail(403, "Either_creator_user_id_or_rfq_creator_user_id_must_be_filled.")
            : unfiltered.ShouldList("quotes", "id", quote));
        await ClassicShouldReport("neither user_filter=self nor rfq_user_filter=self: Kalshi answers 403");
    }

    [Fact]
    public async Task A_list_of_quotes_is_not_narrowed_by_market()
    {
        string quote = await Bob.Quotes(await Alice.Requests(10), 0.40m, 0.55m);

        await Bob.GetAsync($"{QuotesMade}&market_ticker={Trading.Euro}").ShouldList("quotes", "id", IsNovember ? [quote] : []);

        await ClassicShouldReport("market_ticker or event_ticker");
    }

    [Fact]
    public async Task A_confirmation_is_sent_as_json()
    {
        string quote = await Bob.Quotes(await Alice.Requests(10), 0.40m, 0.55m);
        await Alice.Accepts(quote);

        await Bob.PutAsync($"{QuotesPath}/{quote}/confirm")
            .ShouldBe(IsNovember ? 400 : 204, """{ "code": "invalid_content_type" }""");

        await Bob.QuoteShouldBe(quote, IsNovember ? "accepted" : "confirmed");
        await ClassicShouldReport("400 invalid_content_type");
    }

    [Fact]
    public async Task A_quote_that_is_not_confirmed_in_time_still_reads_as_accepted()
    {
        string quote = await Bob.Quotes(await Alice.Requests(10), 0.40m, 0.55m), status = IsNovember ? "accepted" : "cancelled";
        await Alice.Accepts(quote);

        await Exchange.Waits(40);

        await Bob.PutAsync($"{QuotesPath}/{quote}/confirm", "{}").ShouldFail(400, "expired");
        await Bob.GetAsync($"{QuotesMade}&status={status}").ShouldList("quotes", "id", quote);
        JsonElement seen = await Read(Bob, QuotesPath, quote, "quote");
        Assert.Equal((status, IsNovember), (seen.Text("status"), seen.Text("updated_ts") == seen.Text("accepted_ts")));
        OnlyClassicShouldShow(seen, "cancelled_ts", "cancellation_reason");
    }

    [Fact]
    public async Task The_quotes_of_a_deleted_request_leave_the_requesters_list()
    {
        string rfq = await Alice.Requests(10), quote = await Bob.Quotes(rfq, 0.40m, 0.55m);

        await Alice.DeleteAsync($"{RfqsPath}/{rfq}").ShouldBe(204);

        await Alice.GetAsync(QuotesReceived).ShouldList("quotes", "id", IsNovember ? [] : [quote]);
        await Bob.GetAsync(QuotesMade).ShouldList("quotes", "status", "cancelled");
    }

    [Fact]
    public async Task What_is_declined_or_another_partys_is_left_out()
    {
        string rfq = await Alice.Requests(10), quote = await Bob.Quotes(rfq, yes: 0, no: 0.55m);

        JsonElement received = await Read(Alice, QuotesPath, quote, "quote");
        received.ShouldHave("""{ "yes_bid_dollars": "0.0000", "no_contracts_fp": "10.00" }""");
        OnlyClassicShouldShow(received, "yes_contracts_fp", "rest_remainder", "rfq_creator_subaccount");
        (await Read(Bob, QuotesPath, quote, "quote")).ShouldHave("""{ "rest_remainder": false, "post_only": false }""");

        await Alice.DeleteAsync($"{RfqsPath}/{rfq}").ShouldBe(204);
        OnlyClassicShouldShow(await Read(Bob, RfqsPath, rfq, "rfq"), "rest_remainder", "updated_ts", "cancelled_ts");
        (await Read(Alice, RfqsPath, rfq, "rfq")).ShouldHave("""{ "rest_remainder": false, "cancellation_reason": "deleted" }""");
    }

    [Fact]
    public async Task The_acceptance_of_a_target_cost_has_only_the_size_that_was_offered()
    {
        Listener bob = await Listen("communications", account: "bob");
        string rfq = await Alice.Requests(0, """ "target_cost_dollars": "9", "target_cost_excludes_fees": true """);
        await Alice.Accepts(await Bob.Quotes(rfq, yes: 0, no: 0.55m));

        await bob.Hears("rfq_created");
        await bob.Hears("quote_created");
        JsonElement accepted = await bob.Hears("quote_accepted", """ "no_contracts_offered_fp": "20.00" """);

        OnlyClassicShouldShow(accepted, "contracts_accepted_fp", "yes_contracts_offered_fp");
    }

    private static async Task<JsonElement> Read(RestClient party, string path, string id, string name) =>
        (await party.GetAsync($"{path}/{id}").ShouldBe(200)).GetProperty(name);

    private void OnlyClassicShouldShow(JsonElement json, params string[] fields) =>
        Assert.Equal(IsNovember ? [] : fields, fields.Where(field => json.TryGetProperty(field, out _)));

    private async Task ClassicShouldReport(string words)
    {
        string[] found = await Exchange.ToleratedAsync();
        if (IsNovember) Assert.Empty(found);
        else Assert.Contains(words, Assert.Single(found));
    }
}

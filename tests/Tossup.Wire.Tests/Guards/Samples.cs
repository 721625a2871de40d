using System.Text.RegularExpressions;
using Tossup.Api;
using Tossup.Fix;
using Tossup.Venue;
using static Tossup.Wire.Tests.Quotes.Negotiating;
using static Tossup.Wire.Tests.Rest.Trading;

namespace Tossup.Wire.Tests.Guards;

/// <param name="IsAnyones">Whether it names nothing of Vera's, so that another member would be doing business of its own.</param>
internal sealed record RestSample(HttpMethod Method, string Path, string? Body, bool IsAnyones);

/// <inheritdoc cref="RestSample"/>
internal sealed record FixSample(FixService Service, string Message, bool IsAnyones = false, bool Writes = true);

/// <summary>Every request as <see cref="Vera"/> would make it. A route that writes fails the tests until it is here.</summary>
internal static class Samples
{
    private const string Hers = Vera.InHers;
    private const string InGroup = Hers + """, "order_group_id": "{order_group_id}" """;
    private const string Cancels = """{ "orders": [{ "subaccount": 1, "order_id": "{order_id}" }] }""";
    private const string Buy = $"54=1|55={Heat}|79=1";
    private const string NewId = "5e0c4a6f-1d27-4b0e-9a53-7c1f08d2b6e4";
    private const string ForReads =
        $"&start_ts=1793631000&end_ts=1793632000&period_interval=1&tickers={Heat}&market_tickers={Heat},HELD&user_filter=self";

    // By the end of the route.
    private static readonly (string Route, string? Body, bool IsAnyones)[] Writes =
    [
        ($"POST {V2}", Order(InGroup), false),
        ($"POST {V2}/batched", Batch(Order(InGroup)), false),
        ($"POST {V2}/{{order_id}}/amend", Order(Hers + """, "price": "0.39" """), false),
        ($"POST {V1}", ClassicOrder(InGroup), false),
        ($"POST {V1}/batched", Batch(ClassicOrder(InGroup)), false),
        ($"POST {V1}/{{order_id}}/amend", ClassicOrder(Hers + """, "yes_price": 39 """), false),
        ($"DELETE {V2}/batched", Cancels, false),
        ($"DELETE {V1}/batched", Cancels, false),
        ($"DELETE {V2}", null, false),
        ($"POST {V2}/{{order_id}}/decrease", $$"""{ {{Hers}}, "reduce_by": "1" }""", false),
        ($"POST {V1}/{{order_id}}/decrease", $$"""{ {{Hers}}, "reduce_by": 1 }""", false),
        ("/order_groups/create", $$"""{ {{Hers}}, "contracts_limit": 5 }""", true),
        ("/limit", """{ "contracts_limit": 5 }""", false),
        ("/accept", """{ "accepted_side": "no" }""", false),
        .. ((string[])["_id}", "/reset", "/trigger", "{api_key}"]).Select(end => (end, (string?)null, false)),
        ("/subaccounts", null, true),
        ("/upgrade", null, true),
        ("/confirm", "{}", false),
        ("/netting", """{ "subaccount_number": 1, "enabled": true }""", true),
        ("/transfer", $$"""
            { "from_subaccount": 1, "to_subaccount": 2, "amount_cents": 5, "client_transfer_id": "{{NewId}}" }
            """, true),
        ("_instance_transfer", """
            { "source": "event_contract", "destination": "event_contract", "amount": 10000, "source_subaccount": 1,
              "destination_exchange_shard": 1 }
            """, true),
        ("/api_keys", $$"""{ "name": "new", "public_key": "{{PublicKey()}}", "scopes": ["read"] }""", true),
        ("/generate", """{ "name": "new", "key_type": "ed25519" }""", true),
        ("/rfqs", Request(Hers + """, "market_ticker": "HELD" """), true),
        ("/quotes", Offer("{mias_rfq}", 0.31m, 0.55m, Hers), true),
    ];

    public static FixSample[] Fix { get; } =
    [
        new(FixService.KalshiNR, $"35=D|11=new|38=5|40=2|44=40|{Buy}|20130={{order_group_id}}"),
        new(FixService.KalshiNR, $"35=G|11=new|41={{client_id}}|37={{order_id}}|38=5|40=2|44=39|{Buy}"),
        new(FixService.KalshiNR, $"35=F|11=new|41={{client_id}}|37={{order_id}}|{Buy}"),
        new(FixService.KalshiNR, $"35=q|11=new|530=1|55={Heat}|79=1"),
        new(FixService.KalshiNR, "35=q|11=new|530=6", Writes: false),
        new(FixService.KalshiNR, "35=UOG|20131=1|20132=5|79=1", IsAnyones: true),
        new(FixService.KalshiNR, "35=UOG|20131=2|20130={order_group_id}|79=1", Writes: false),
        new(FixService.KalshiNR, "35=UOG|20131=3|20130={order_group_id}|79=1"),
        new(FixService.KalshiNR, "35=UOG|20131=4|20130={order_group_id}|79=1"),
        new(FixService.KalshiNR, "35=UOG|20131=5|20130={order_group_id}|20132=5|79=1"),
        new(FixService.KalshiRT, "35=R|131=ask|79=1|146=1|55=HELD|38=10", IsAnyones: true),
        new(FixService.KalshiRT, "35=UE|21023={rfq_id}"),
        new(FixService.KalshiRT, "35=UA|117={quote_id}|21023={rfq_id}|54=1"),
        new(FixService.KalshiRT, "35=2|7=1|16=0", Writes: false),
        new(FixService.KalshiRFQ, $"35=S|117={NewId}|131={{mias_rfq}}|55={Heat}|132=31|133=55|79=1", IsAnyones: true),
        new(FixService.KalshiRFQ, "35=Z|117={own_quote}|21023={mias_rfq}"),
        new(FixService.KalshiRFQ, "35=U7|117={taken_quote}|21023={taken_rfq}"),
        new(FixService.KalshiDC, "35=U1|21001=1;0|21002=99999;0", Writes: false),
        new(FixService.KalshiMD, $"35=V|263=1|267=2|269=0|269=1|146=1|55={Heat}", Writes: false),
        new(FixService.KalshiMD, $"35=e|263=1|55={Heat}", Writes: false),
    ];

    public static RestSample For(Operation operation, Vera vera)
    {
        (string route, string path) = ($"{operation.Method} {operation.Path}", operation.Path);
        // A quote is accepted by the one who asked for it, and confirmed or deleted by its maker.
        if (path.Contains("{quote_id}") && !path.EndsWith("/accept", StringComparison.Ordinal) && operation.Method != "GET")
        {
            (string rfq, string quote) = operation.Method == "PUT" ? ("taken_rfq", "taken_quote") : ("mias_rfq", "own_quote");
            path = path.Replace("rfq_id", rfq).Replace("quote_id", quote);
        }

        path = Regex.Replace(vera.Fill(path), @"\{\w+\}", Heat) + "?subaccount=1";
        var method = new HttpMethod(operation.Method);
        if (method == HttpMethod.Get) return new(method, path + ForReads, null, false);
        if (operation.Support != Support.Served || operation.Scope == default) return new(method, path, "{}", false);

        (string? known, string? body, bool isAnyones) =
            Array.Find(Writes, write => route.EndsWith(write.Route, StringComparison.Ordinal));
        Assert.True(known is not null, $"{route} has no sample.");
        return new(method, path, body is null ? null : vera.Fill(body), isAnyones);
    }

    private static string PublicKey() => SigningKey.Generate(KeyType.Ed25519).PublicPem.ReplaceLineEndings("\\n");
}

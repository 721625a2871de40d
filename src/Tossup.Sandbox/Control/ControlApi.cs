using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The operator's routes. Each reads its request, asks the desk, and returns what writes the reply's fields.</summary>
internal sealed class ControlApi(TradingVenue venue, ControlDesk desk, ScenarioLoader scenarios, ControlGate gate)
{
    public const string Prefix = "/tossup/v1";

    private static readonly Dictionary<string, PauseKind> PauseKinds = new()
    {
        ["trading"] = PauseKind.Trading,
        ["exchange"] = PauseKind.Exchange,
    };

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/healthz", ControlGate.Open(Health));

        Get("/clock", _ => Task.FromResult(Now(venue.Now)));
        Post("/clock/advance", AdvanceClock);
        Post("/scenario", AddScenario);
        Post("/exchange/pause", request => SetPause(request, paused: true, byDefault: [PauseKind.Trading]));
        Post("/exchange/resume", request => SetPause(request, paused: false, byDefault: [PauseKind.Trading, PauseKind.Exchange]));
        Post("/markets/{ticker}/pause", request => ChangeMarket(request, MarketAction.Pause));
        Post("/markets/{ticker}/resume", request => ChangeMarket(request, MarketAction.Resume));
        Post("/markets/{ticker}/close", request => ChangeMarket(request, MarketAction.Close));
        Post("/markets/{ticker}/dispute", request => ChangeMarket(request, MarketAction.Dispute));
        Post("/markets/{ticker}/determine", request => Determine(request, settleNow: false));
        Post("/markets/{ticker}/settle", request => Determine(request, settleNow: true));
        Post("/accounts/{name}/deposit", request => MoveCash(request, desk.DepositAsync));
        Post("/accounts/{name}/withdraw", request => MoveCash(request, desk.WithdrawAsync));
        Get("/audit", Audit);
        routes.Map(Prefix + "/{**unknown}", gate.Guard(request =>
            throw RefusalException.NotFound(
                "not_found", $"there is no control call {Wording.Quote($"{request.Method} {request.Path}")}")));

        void Get(string path, ControlCall call) => routes.MapGet(Prefix + path, gate.Guard(call));
        void Post(string path, ControlCall call) => routes.MapPost(Prefix + path, gate.Guard(call));
    }

    private Task<Action<Utf8JsonWriter>> Health(HttpRequest _) => venue.Failure is null
        ? Task.FromResult<Action<Utf8JsonWriter>>(json => json.WriteBoolean("ok", true))
        : throw ControlGate.Unavailable();

    private async Task<Action<Utf8JsonWriter>> AdvanceClock(HttpRequest request)
    {
        Fields body = await request.ReadFieldsAsync("seconds", "to");
        return Now(await desk.AdvanceClockAsync((body["seconds"], body["to"]) switch
        {
            (JsonInput seconds, null) => now => new Timestamp(now.UnixMicros + seconds.AsUnits(decimals: 6)),
            (null, JsonInput to) => to.AsTime,
            _ => throw body.Whole.Fault("give either \"seconds\" or \"to\""),
        }));
    }

    private static Action<Utf8JsonWriter> Now(Timestamp now) => json => json.WriteString("now", now.ToString());

    private async Task<Action<Utf8JsonWriter>> AddScenario(HttpRequest request)
    {
        string? path = request.Query["file"].FirstOrDefault();
        IReadOnlyList<string> notices = await scenarios.AddAsync(
            new ScenarioFile(path, await request.ReadBytesAsync(ScenarioFile.MaxBytes)));
        IReadOnlyList<AccountCard> accounts = await scenarios.ListAccountsAsync();
        return json =>
        {
            AccountCard.WriteAll(json, accounts);
            json.WriteStrings("notices", notices);
        };
    }

    private async Task<Action<Utf8JsonWriter>> SetPause(HttpRequest request, bool paused, PauseKind[] byDefault)
    {
        Fields body = await request.ReadFieldsAsync("kind");
        Pause pause = await desk.SetPauseAsync(paused, body["kind"] is JsonInput kind ? [kind.AsOneOf(PauseKinds)] : byDefault);
        return json =>
        {
            json.WriteBoolean("trading_paused", pause.Trading);
            json.WriteBoolean("exchange_paused", pause.Exchange);
        };
    }

    private async Task<Action<Utf8JsonWriter>> ChangeMarket(HttpRequest request, MarketAction action)
    {
        await request.ReadFieldsAsync();
        return Phase(request, await desk.ChangeMarketAsync(request.Route("ticker"), action));
    }

    private async Task<Action<Utf8JsonWriter>> Determine(HttpRequest request, bool settleNow)
    {
        Fields body = await request.ReadFieldsAsync("result", "value_dollars");
        MarketResult result = body.Required("result").AsOneOf(KalshiValues.Results);
        Price value = result switch
        {
            MarketResult.Yes => Price.OneDollar,
            MarketResult.No => Price.Zero,
            _ => body["value_dollars"]?.AsPrice() ?? throw body.Whole.Fault("a scalar result needs \"value_dollars\""),
        };
        if (body["value_dollars"] is JsonInput given && given.AsPrice() != value)
        {
            throw given.MustBe($"{value} for a result of {result.Word()}");
        }

        return Phase(request, await desk.DetermineAsync(request.Route("ticker"), result, value, settleNow));
    }

    private static Action<Utf8JsonWriter> Phase(HttpRequest request, MarketPhase phase) => json =>
    {
        json.WriteString("ticker", request.Route("ticker"));
        json.WriteString("status", phase.Status.Word());
        json.WriteString("result", phase.Result.Word());
        if (phase.Result != MarketResult.None) json.WriteString("value_dollars", phase.Value.ToString());
    };

    private static async Task<Action<Utf8JsonWriter>> MoveCash(HttpRequest request, Func<Purse, Money, Task<Money>> move)
    {
        Fields body = await request.ReadFieldsAsync("dollars", "subaccount", "customer", "exchange_index");
        var purse = new Purse(
            request.Route("name"),
            body["subaccount"]?.AsIndex() ?? 0,
            body["customer"]?.AsText(),
            body["exchange_index"]?.AsIndex() ?? 0);
        Money balance = await move(purse, body.Required("dollars").AsDollars());
        return json => json.WriteString("balance_dollars", balance.Dollars());
    }

    private async Task<Action<Utf8JsonWriter>> Audit(HttpRequest _)
    {
        AuditReport report = await venue.AuditAsync();
        return json =>
        {
            json.WriteBoolean("ok", report.Violations.Count == 0);
            json.WriteStrings("violations", report.Violations);
            json.WriteString("state_hash", report.StateHash);
        };
    }
}

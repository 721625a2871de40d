using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The operator's routes. Each reads its request, asks the desk, and returns what writes the reply's fields.</summary>
public sealed class ControlApi(VenueSeat seat, ControlDesk desk, ScenarioLoader scenarios)
{
    private static readonly Dictionary<string, PauseKind> PauseKinds = new()
    {
        ["trading"] = PauseKind.Trading,
        ["exchange"] = PauseKind.Exchange,
    };

    public void Map(ControlRoutes routes)
    {
        routes.Open("/healthz", Health);

        routes.Get("/clock", _ => Task.FromResult(Now(seat.Venue.Now)));
        routes.Post("/scenario", AddScenario);
        routes.Post("/exchange/pause", request => SetPause(request, paused: true, byDefault: [PauseKind.Trading]));
        routes.Post("/exchange/resume", request => SetPause(request, paused: false, byDefault: [.. PauseKinds.Values]));
        routes.Post("/markets/{ticker}/pause", request => ChangeMarket(request, MarketAction.Pause));
        routes.Post("/markets/{ticker}/resume", request => ChangeMarket(request, MarketAction.Resume));
        routes.Post("/markets/{ticker}/close", request => ChangeMarket(request, MarketAction.Close));
        routes.Post("/markets/{ticker}/dispute", request => ChangeMarket(request, MarketAction.Dispute));
        routes.Post("/markets/{ticker}/determine", request => Determine(request, settleNow: false));
        routes.Post("/markets/{ticker}/settle", request => Determine(request, settleNow: true));
        routes.Post("/accounts/{name}/deposit", request => MoveCash(request, desk.DepositAsync));
        routes.Post("/accounts/{name}/withdraw", request => MoveCash(request, desk.WithdrawAsync));
        routes.Get("/audit", Audit);
        routes.MapUnknown();
    }

    private Task<Action<Utf8JsonWriter>> Health(HttpRequest _) => seat.Venue.Failure is null
        ? Task.FromResult<Action<Utf8JsonWriter>>(json => json.WriteBoolean("ok", true))
        : throw ControlGate.Unavailable();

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
        AuditReport report = await seat.Venue.AuditAsync();
        return json =>
        {
            json.WriteBoolean("ok", report.Violations.Count == 0);
            json.WriteStrings("violations", report.Violations);
            json.WriteString("state_hash", report.StateHash);
        };
    }
}

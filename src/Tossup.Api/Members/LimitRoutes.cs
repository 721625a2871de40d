using Tossup.Venue;

namespace Tossup.Api;

/// <summary>A member's rate limits, and what each operation costs.</summary>
internal static class LimitRoutes
{
    private static readonly Budget Boundless = new(int.MaxValue, int.MaxValue);
    private static readonly Tier NoTier = new("unlimited", Boundless, Boundless);

    public static ValueTask<Reply> Limits(Call call)
    {
        Tier tier = call.Venue.RateLimits.TierOf(call.Key.Member) ?? NoTier;
        return call.Answer(Reply.Ok(json =>
        {
            json.Text("usage_tier", tier.Name);
            json.Retired?.Integer("read_limit", tier.Read.RefillRate / RateLimiter.DefaultCost);
            json.Retired?.Integer("write_limit", tier.Write.RefillRate / RateLimiter.DefaultCost);
            json.Object("read", tier.Read, WriteBudget);
            json.Object("write", tier.Write, WriteBudget);
            json.Objects<Tier>("grants", tier == NoTier || tier.Name == Tier.Basic ? [] : [tier], WriteGrant);
        }));
    }

    public static ValueTask<Reply> Costs(Call call) => call.Answer(Reply.Ok(json =>
    {
        json.Integer("default_cost", RateLimiter.DefaultCost);
        IEnumerable<Operation> unusual =
            RestOperations.In(call.Dialect).Where(operation => operation.Toll.Tokens != RateLimiter.DefaultCost);
        json.Objects("endpoint_costs", unusual, (entry, operation) =>
        {
            entry.Text("method", operation.Method);
            entry.Text("path", KalshiApi.RestRoot + operation.Path.Replace('{', ':').Replace("}", ""));
            entry.Integer("cost", operation.Toll.Tokens);
        });
    }));

    /// <summary>No tier here is earned by volume, so none expires.</summary>
    private static void WriteGrant(KalshiWriter json, Tier tier)
    {
        json.Text("exchange_instance", "event_contract");
        json.Text("level", tier.Name);
        json.Text("source", "manual");
    }

    private static void WriteBudget(KalshiWriter json, Budget budget)
    {
        json.Integer("refill_rate", budget.RefillRate);
        json.Integer("bucket_capacity", budget.Capacity);
    }
}

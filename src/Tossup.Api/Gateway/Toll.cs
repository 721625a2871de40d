using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>What an operation costs a member that has a rate limit.</summary>
internal sealed record Toll(Allowance Allowance, int Tokens = RateLimiter.DefaultCost)
{
    public static Toll Read { get; } = new(Allowance.Read);

    public static Toll Lookup { get; } = new(Allowance.Read, RateLimiter.CheapCost);

    public static Toll Balance { get; } = new(Allowance.Balance);

    public static Toll ShardTransfer { get; } = new(Allowance.ShardTransfer);

    public static Toll Write { get; } = new(Allowance.Write);

    public static Toll CancelAll { get; } = new(Allowance.Write, RateLimiter.CheapCost);

    /// <summary>A step of a request for quote.</summary>
    public static Toll Negotiation { get; } = Write with { Shard = 1 };

    public static Toll Quote { get; } = Negotiation with { Tokens = RateLimiter.CheapCost };

    /// <summary>Of a quote that is named with its request.</summary>
    public static Toll Confirmation { get; } = Negotiation with { Tokens = 1 };

    public static Toll Upgrade { get; } = Write with { Tokens = 30 };

    public static Toll Order { get; } = Write with { IsPerShard = true };

    public static Toll Cancel { get; } = CancelAll with { IsPerShard = true };

    public static Toll EachOrder { get; } = Write with { IsPerEntry = true };

    public static Toll EachCancel { get; } = CancelAll with { IsPerEntry = true };

    /// <summary>Whose write budget pays, unless the request says.</summary>
    private int Shard { get; init; }

    private bool IsPerShard { get; init; }

    private bool IsPerEntry { get; init; }

    /// <summary>The orders that one second of the member's write budget pays for. With no tier, that of the highest.</summary>
    public static int LargestBatch(Call call)
    {
        Tier tier = call.Venue.RateLimits.TierOf(call.Key.Member) ?? call.Venue.RateLimits.HighestTier;
        return Math.Max(OrderBatch.StandardSize, tier.Write.RefillRate / RateLimiter.DefaultCost);
    }

    /// <summary>Takes the tokens before the request is validated, since a malformed one is charged too.</summary>
    /// <returns>The refusal, if there are too few.</returns>
    public ApiError? Charge(Call call, HttpRequest request)
    {
        RateLimiter limits = call.Venue.RateLimits;
        if (limits.TierOf(call.Key.Member) is null) return null;

        int shard = call.Dialect.ShardFor(IsPerShard ? ShardOf(request.Query, call.Payload) : Shard);
        Charge charge = limits.Charge(call.Key.Member, Allowance, Tokens * (IsPerEntry ? Entries(call) : 1), shard)!.Value;

        IHeaderDictionary headers = request.HttpContext.Response.Headers;
        headers["X-RateLimit-Limit"] = charge.Capacity.ToString(CultureInfo.InvariantCulture);
        headers["X-RateLimit-Remaining"] = charge.Remaining.ToString(CultureInfo.InvariantCulture);
        headers["X-RateLimit-Reset"] =
            (Math.Ceiling(charge.FullIn.TotalMilliseconds) / 1000).ToString("F3", CultureInfo.InvariantCulture);
        headers["X-RateLimit-Cost"] = charge.Cost.ToString(CultureInfo.InvariantCulture);
        return charge.IsPaid ? null : ApiError.TooManyRequests with { Cause = charge.Shortfall };
    }

    /// <summary>A cancel says where it goes in its query, and the other order requests in their body.</summary>
    private static int ShardOf(IQueryCollection query, Payload body)
    {
        if (body.Peek("exchange_index") is { ValueKind: JsonValueKind.Number } index && index.TryGetInt32(out int shard))
        {
            return shard;
        }
        if (body == default && int.TryParse(query["exchange_index"], CultureInfo.InvariantCulture, out shard)) return shard;

        bool namesMarket = query.ContainsKey("market_ticker")
            || body.Peek("market_ticker").ValueKind == JsonValueKind.String
            || body.Peek("ticker").ValueKind == JsonValueKind.String;
        return namesMarket ? RateLimiter.EveryShard : 0;
    }

    /// <summary>A batch that is too large costs what one entry does, so that the client hears the real reason.</summary>
    private static int Entries(Call call)
    {
        int largest = LargestBatch(call);
        return Math.Max(EntriesIn(call.Payload.Peek("orders")), EntriesIn(call.Payload.Peek("ids")));

        int EntriesIn(JsonElement list) =>
            list.ValueKind == JsonValueKind.Array && list.GetArrayLength() is > 0 and int length && length <= largest
                ? length
                : 1;
    }
}

namespace Tossup.Sandbox;

/// <summary>A bot that never trades makes no mistake, so the report has to say that it never traded.</summary>
internal static class NoOrders
{
    /// <summary>The likely cause, or null if some order was accepted.</summary>
    /// <param name="sendsCentFields">Whether the dialect still has the fields that Kalshi retired.</param>
    public static string? Explain(IReadOnlyList<AccountActivity> activity, bool sendsCentFields) =>
        activity.Any(account => account.Orders > 0) ? null : $"No order was accepted. {Cause(activity, sendsCentFields)}";

    private static string Cause(IReadOnlyList<AccountActivity> activity, bool sendsCentFields)
    {
        const string seeRefusals = "the exchange printed why as it refused each.";
        long requests = activity.Sum(account => account.Requests);
        if (requests == 0)
        {
            return "No request reached the exchange, so the bot may still be using another address. `tossup env` prints ours.";
        }

        if (MostFrequent(activity.SelectMany(account => account.OrderRefusals)) is (string ofOrders, _))
        {
            return $"Every order was refused, most often with {ofOrders}; {seeRefusals}";
        }

        (string, long)? ofAnyKind = MostFrequent(activity.SelectMany(account => account.Refusals));
        if (ofAnyKind is (string reason, long times) && times * 2 >= requests)
        {
            return $"None was sent, probably because other requests were refused with {reason}; {seeRefusals}";
        }

        const string otherCauses = "be in a dry-run mode, or look for markets or prices that this exchange does not have.";
        return sendsCentFields
            ? $"None was sent. The bot may {otherCauses}"
            : "None was sent. This dialect has no cent fields, so a bot that reads yes_bid and not yes_bid_dollars sees no "
                + $"prices; --dialect classic shows whether that is the cause. It may also {otherCauses}";
    }

    private static (string Reason, long Count)? MostFrequent(IEnumerable<KeyValuePair<string, long>> refusals) => refusals
        .GroupBy(refusal => refusal.Key, refusal => refusal.Value)
        .Select(reason => ((string, long Count)?)(reason.Key, reason.Sum()))
        .MaxBy(reason => reason!.Value.Count);
}

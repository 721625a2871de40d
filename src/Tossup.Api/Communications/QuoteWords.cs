using Tossup.Engine;

namespace Tossup.Api;

internal static class QuoteWords
{
    public static Vocabulary<bool> IsOpen { get; } = new(("open", true), ("closed", false));

    public static Vocabulary<QuoteStatus> Status { get; } = new(
        ("open", QuoteStatus.Open), ("accepted", QuoteStatus.Accepted), ("confirmed", QuoteStatus.Confirmed),
        ("executed", QuoteStatus.Executed), ("cancelled", QuoteStatus.Canceled));

    public static Vocabulary<Ending> Cancellation { get; } = new(
        ("deleted", Ending.Withdrawn), ("replaced", Ending.Replaced), ("expired", Ending.Expired),
        ("market_closed", Ending.MarketClosed), ("rfq_closed", Ending.RfqClosed), ("not_confirmed", Ending.NotConfirmed),
        ("post_only_cross", Ending.PostOnlyCross), ("order_refused", Ending.OrderRefused));
}

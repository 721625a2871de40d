namespace Tossup.Sandbox;

public static class FindingCodes
{
    public const string RetiredRoute = "retired_route";
    public const string IgnoredGap = "ignored_gap";
    public const string BlindRetry = "blind_retry";
    public const string RateLimited = "rate_limited";
    public const string OrdersLeftResting = "orders_left_resting";
    public const string RejectedRepeatedly = "rejected_repeatedly";
    public const string KalshiWouldRefuse = "kalshi_would_refuse";

    /// <summary>Those that fail <c>--strict</c>. Never add one: a suite that passes today must still pass.</summary>
    public static IReadOnlyList<string> Strict { get; } =
        [RetiredRoute, IgnoredGap, BlindRetry, RateLimited, OrdersLeftResting, RejectedRepeatedly];

    public static IReadOnlyList<string> All { get; } = [.. Strict, KalshiWouldRefuse];
}

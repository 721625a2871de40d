namespace Tossup.Venue;

/// <summary>Something that the dialect in use accepts, and that Kalshi refuses today.</summary>
/// <param name="Sent">What the client sent, such as "a market order with no price". It holds none of the client's text.</param>
/// <param name="KalshiAnswer">Such as "400 invalid_order".</param>
public sealed record Incompatibility(string Sent, string KalshiAnswer);

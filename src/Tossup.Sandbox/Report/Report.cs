namespace Tossup.Sandbox;

/// <summary>What the clients did, and what they did wrong.</summary>
/// <param name="NoOrders">Set if no order was accepted: a sentence that says so, and the likely cause.</param>
public sealed record Report(IReadOnlyList<Finding> Findings, IReadOnlyList<AccountActivity> Activity, string? NoOrders);

using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Every kind of message on the WebSocket that a fault can be aimed at.</summary>
internal static class SocketKinds
{
    private const FaultKinds OfFrame = FaultKinds.OfLine | FaultKinds.Drop;
    private const FaultKinds OfCommand = FaultKinds.OfRequest | FaultKinds.Drop;
    private const FaultKinds OfHandshake = FaultKinds.Fail | FaultKinds.RateLimit | FaultKinds.Delay | FaultKinds.Disconnect;

    private static readonly string[] Answers = ["subscribed", "unsubscribed", "ok", "error"];

    private static readonly string[] Data =
    [
        "orderbook_snapshot", "orderbook_delta", "ticker", "trade", "fill", "user_order", "market_position",
        "order_group_updates", "market_lifecycle_v2", "multivariate_market_lifecycle", "event_lifecycle", "event_fee_update",
        "rfq_created", "rfq_deleted", "quote_created", "quote_accepted", "quote_executed",
    ];

    public static MessageKind Connect { get; } = Named("connect", OfHandshake, onlyIfNamed: OfHandshake);

    /// <summary>So that a fault on the connection reaches one that is idle too.</summary>
    public static MessageKind Ping { get; } = Named("ping", OfFrame, onlyIfNamed: FaultKinds.Drop | FaultKinds.Delay);

    public static MessageKind Other { get; } = Named("message", FaultKinds.None);

    public static IReadOnlyDictionary<string, MessageKind> ByName { get; } = Data.Select(type => Named(type, OfFrame))
        .Concat(Answers.Select(type => Named(type, OfFrame, onlyIfNamed: OfFrame)))
        .Concat(Enum.GetValues<Verb>().Select(verb =>
            Named(Command.Verbs[verb], OfCommand, onlyIfNamed: OfFrame & ~FaultKinds.Disconnect)))
        .Concat([Connect, Ping])
        .ToDictionary(kind => kind.Name);

    public static MessageKind Of(string type) => ByName.GetValueOrDefault(type, Other);

    public static bool IsData(string type) => Data.Contains(type);

    private static MessageKind Named(string name, FaultKinds faults, FaultKinds onlyIfNamed = FaultKinds.None) =>
        new(Protocol.WebSocket, name, faults) { OnlyIfNamed = onlyIfNamed };
}

using System.Text;
using Tossup.Fix.Dictionary;
using Tossup.Venue;

namespace Tossup.Fix.Traffic;

/// <summary>What can befall each type. A session message is dropped going out, and otherwise struck coming in.</summary>
internal static class FixKinds
{
    private const FaultKinds OfLogon = FaultKinds.OfLine | FaultKinds.Fail | FaultKinds.RateLimit;

    private static readonly MessageDefinition[] Requests =
    [
        Messages.NewOrderSingle, Messages.OrderCancelRequest, Messages.OrderCancelReplaceRequest,
        Messages.OrderMassCancelRequest, Messages.OrderGroupRequest,
    ];

    private static readonly MessageKind Unknown = new(Protocol.Fix, "?", FaultKinds.None);

    private static readonly Dictionary<MessageDefinition, MessageKind> In = Messages.All.ToDictionary(type => type, ComingIn);

    private static readonly Dictionary<MessageDefinition, MessageKind> Out = Messages.All.ToDictionary(type => type, type =>
        type.IsSessionLevel
            ? Kind(type, FaultKinds.Drop, onlyIfNamed: FaultKinds.Drop)
            : Kind(type, FaultKinds.Drop | FaultKinds.OfLine, onlyIfNamed: FaultKinds.OfLine));

    public static IEnumerable<MessageKind> All => In.Values.Concat(Out.Values);

    public static MessageKind Incoming(MessageDefinition? type) => type is null ? Unknown : In[type];

    public static MessageKind Outgoing(MessageDefinition? type) => type is null ? Unknown : Out[type];

    private static MessageKind ComingIn(MessageDefinition type) => type switch
    {
        _ when type == Messages.Logon => Kind(type, OfLogon, onlyIfNamed: OfLogon),
        { IsSessionLevel: true } => Kind(type, FaultKinds.OfLine, onlyIfNamed: FaultKinds.Delay),
        _ => Kind(type, FaultKinds.Drop | (Requests.Contains(type) ? FaultKinds.OfRequest : FaultKinds.OfLine), FaultKinds.Drop),
    };

    private static MessageKind Kind(MessageDefinition type, FaultKinds faults, FaultKinds onlyIfNamed) =>
        new(Protocol.Fix, Encoding.ASCII.GetString(type.Code), faults) { OnlyIfNamed = onlyIfNamed };
}

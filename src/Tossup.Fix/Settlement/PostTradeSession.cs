using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Sessions;

namespace Tossup.Fix.Settlement;

/// <summary>A KalshiPT connection. It has nothing to ask for: the key's stored session writes its reports.</summary>
internal sealed class PostTradeSession(ILine line) : IFixApplication
{
    public ValueTask<FieldFault?> HandleAsync(FixMessage message)
    {
        line.Open().WriteBusinessReject(message, BusinessRejectReason.UnsupportedMessageType, "KalshiPT takes no requests");
        return default;
    }
}

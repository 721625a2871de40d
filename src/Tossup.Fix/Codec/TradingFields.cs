using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Codec;

/// <summary>Sides and client ids, which orders, quotes and market data all spell the same way.</summary>
internal static class TradingFields
{
    /// <summary>A message with no side reads as a buy.</summary>
    public static Side ReadSide(this FixMessage message) => message.Char(Tag.Side) == (byte)SideCode.Sell ? Side.Sell : Side.Buy;

    public static ClientOrderId ReadClientId(this FixMessage message, Tag tag) =>
        ClientOrderId.TryParse(message[tag], out ClientOrderId id) ? id : default;

    public static FixWriter AddSide(this FixWriter writer, Tag tag, Side side) =>
        writer.AddChar(tag, (byte)(side == Side.Buy ? SideCode.Buy : SideCode.Sell));
}

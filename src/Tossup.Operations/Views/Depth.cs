using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Operations;

internal readonly record struct Depth(Price Price, Quantity Count)
{
    public static Depth Of(PriceLevel level) => new(level.Price, level.Quantity);

    public static void Write(Utf8JsonWriter json, Depth depth)
    {
        json.WriteString("price", depth.Price.ToString());
        json.WriteString("count", depth.Count.ToString());
    }
}

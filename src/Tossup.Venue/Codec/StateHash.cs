using System.IO.Hashing;

namespace Tossup.Venue;

internal static class StateHash
{
    /// <summary>Equal for two states on which every later command would do the same. It finds faults, not forgeries.</summary>
    public static string Of(ExchangeState state) => Of(StateDescription.Trading(state));

    /// <summary>Also covers serial numbers and the finished orders that are remembered.</summary>
    public static string OfWhole(ExchangeState state) => Of(StateDescription.Whole(state));

    private static string Of(IEnumerable<EventSpan> description)
    {
        var hash = new XxHash128();
        var packer = new Packer();
        foreach (EventSpan events in description) hash.Append(packer.Clear().Put(events).Written);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}

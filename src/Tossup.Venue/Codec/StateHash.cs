using System.IO.Hashing;

namespace Tossup.Venue;

internal static class StateHash
{
    /// <summary>Equal for two states on which every later command would do the same. It finds faults, not forgeries.</summary>
    public static string Of(ExchangeState state)
    {
        var hash = new XxHash128();
        var packer = new Packer();
        foreach (EventSpan events in StateDescription.Trading(state)) hash.Append(packer.Clear().Put(events).Written);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}

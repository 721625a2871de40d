using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The control API's names for protocols and faults.</summary>
public static class WireWords
{
    public static IReadOnlyDictionary<string, Protocol> Protocols { get; } = new Dictionary<string, Protocol>
    {
        ["rest"] = Protocol.Rest,
        ["fix"] = Protocol.Fix,
        ["ws"] = Protocol.WebSocket,
    };

    public static IReadOnlyDictionary<string, FaultKinds> Faults { get; } = new Dictionary<string, FaultKinds>
    {
        ["fail"] = FaultKinds.Fail,
        ["lose_reply"] = FaultKinds.LoseReply,
        ["delay"] = FaultKinds.Delay,
        ["disconnect"] = FaultKinds.Disconnect,
        ["drop"] = FaultKinds.Drop,
        ["stall"] = FaultKinds.Stall,
        ["read_lag"] = FaultKinds.ReadLag,
        ["rate_limit"] = FaultKinds.RateLimit,
    };

    public static string Word(this Protocol protocol) => Protocols.First(word => word.Value == protocol).Key;

    public static string Word(this FaultKinds kind) => Faults.First(word => word.Value == kind).Key;

    /// <param name="name">What the word was given as.</param>
    public static T Choose<T>(this IReadOnlyDictionary<string, T> choices, string name, string word) =>
        choices.TryGetValue(word.ToLowerInvariant(), out T? choice)
            ? choice
            : throw RefusalException.InvalidRequest(
                $"{name} cannot be {Wording.Quote(word)}; {Wording.Suggest(word, choices.Keys)}");
}

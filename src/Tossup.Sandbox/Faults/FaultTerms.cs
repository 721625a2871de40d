using System.Text.Json;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>A fault as someone asked for it. <see cref="Fault.Of"/> checks it.</summary>
/// <param name="Times">How often it strikes. Null is until it is cleared.</param>
/// <param name="After">How many matching messages pass first.</param>
internal sealed record FaultTerms(
    string On, string Do, string? Match, string? Account, long? Milliseconds, long? Times, long After, double Probability)
{
    public static string[] Keys { get; } = ["on", "do", "match", "account", "ms", "times", "after", "probability"];

    public static FaultTerms Read(Fields body) => new(
        body.Required("on").AsText(),
        body.Required("do").AsText(),
        body.Filled("match")?.AsText(),
        body.Filled("account")?.AsText(),
        body["ms"]?.AsUnits(0),
        body["times"]?.AsUnits(0),
        body["after"]?.AsUnits(0) ?? 0,
        (double)(body["probability"]?.AsNumber() ?? 1));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("on", On);
        json.WriteString("do", Do);
        if (Match is not null) json.WriteString("match", Match);
        if (Account is not null) json.WriteString("account", Account);
        if (Milliseconds is long milliseconds) json.WriteNumber("ms", milliseconds);
        if (Times is long times) json.WriteNumber("times", times);
        json.WriteNumber("after", After);
        json.WriteNumber("probability", Probability);
    }
}

/// <summary>The control API's names for protocols and faults.</summary>
internal static class WireWords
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

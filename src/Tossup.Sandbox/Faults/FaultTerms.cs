using System.Text.Json;
using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>A fault as someone asked for it. <see cref="Fault.Of"/> checks it.</summary>
/// <param name="Times">How often it strikes. Null is until it is cleared.</param>
/// <param name="After">How many matching messages pass first.</param>
public sealed record FaultTerms(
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

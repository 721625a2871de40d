using System.CommandLine;
using System.Text.Json;

namespace Tossup.Cli;

internal static class MarketCommand
{
    private static readonly Argument<string> Ticker = new("TICKER") { Description = "The market" };
    private static readonly Argument<string> Result = new("RESULT") { Description = "yes, no or scalar" };

    private static readonly Argument<string?> Value = new("DOLLARS")
    {
        Description = "What a YES contract pays, for a scalar result",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create() => new("market", "Take a market through its life")
    {
        Change("pause", "Make an active market inactive"),
        Change("resume", "Make it active again, canceling its resting orders"),
        Change("close", "Close it now; its resting orders expire"),
        Decide("determine", "Set its result and start its settlement timer"),
        Change("dispute", "Stop the settlement timer until it is determined again"),
        Decide("settle", "Close, determine and pay out at once"),
    };

    private static Command Change(string verb, string description) => new Command(verb, description) { Ticker }
        .Calls(parsed => ControlRequest.Post(PathOf(parsed, verb)), Describe)
        .WithExamples($"tossup market {verb} RAIN-TOMORROW");

    private static Command Decide(string verb, string description) => new Command(verb, description) { Ticker, Result, Value }
        .Calls(
            parsed => ControlRequest.Post(
                PathOf(parsed, verb), ("result", parsed.GetValue(Result)), ("value_dollars", parsed.GetValue(Value))),
            Describe)
        .WithExamples($"tossup market {verb} RAIN-TOMORROW yes", $"tossup market {verb} COMET-YEAR scalar 0.37");

    private static string PathOf(ParseResult parsed, string verb) => $"/markets/{parsed.Segment(Ticker)}/{verb}";

    private static string Describe(JsonElement reply) => $"{reply.GetProperty("ticker")} is {reply.GetProperty("status")}"
        + (reply.TryGetProperty("value_dollars", out JsonElement value)
            ? $": {reply.GetProperty("result")}, and a YES contract pays ${value}."
            : ".");
}

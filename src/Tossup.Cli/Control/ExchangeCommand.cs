using System.CommandLine;
using System.Text.Json;

namespace Tossup.Cli;

internal static class ExchangeCommand
{
    public static Command Create() => new("exchange", "Pause or resume the whole exchange")
    {
        Switch("pause", "A trading pause refuses orders and amends; an exchange pause refuses cancels too", byDefault: "trading"),
        Switch("resume", "End a pause", byDefault: "both"),
    };

    private static Command Switch(string verb, string description, string byDefault)
    {
        var kind = new Option<string>("--kind")
        {
            Description = $"Which pause [default: {byDefault}]",
            HelpName = "trading|exchange",
        };
        return new Command(verb, description) { kind }
            .Calls(parsed => ControlRequest.Post($"/exchange/{verb}", ("kind", parsed.GetValue(kind))), Describe)
            .WithExamples($"tossup exchange {verb}", $"tossup exchange {verb} --kind exchange");
    }

    private static string Describe(JsonElement reply) =>
        reply.GetProperty("exchange_paused").GetBoolean() ? "The exchange is paused."
        : reply.GetProperty("trading_paused").GetBoolean() ? "Trading is paused."
        : "The exchange is open.";
}

using System.CommandLine;
using System.Text.Json;
using Tossup.Operations;

namespace Tossup.Cli;

internal static class HouseCommands
{
    private static readonly Argument<string> Ticker = new("TICKER") { Description = "The market" };
    private static readonly Argument<string> OrderId = new("ORDER_ID") { Description = "A resting order" };

    private static readonly Argument<string?> Count = new("COUNT")
    {
        Description = "How many contracts of it [default: all that remain]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string[]> Yes = BidsOption("yes");
    private static readonly Option<string[]> No = BidsOption("no");

    public static Command SetBook() => new Command("set-book", "Replace the house's bids in a market") { Ticker, Yes, No }
        .Calls(
            parsed => new ControlRequest($"/markets/{parsed.Segment(Ticker)}/book", BookOf(parsed), HttpMethod.Put),
            reply => $"{reply.GetProperty("ticker")} has {Describe(reply, "yes")} and {Describe(reply, "no")}.")
        .WithExamples("tossup set-book RAIN-TOMORROW --yes 100@0.40 250@0.39 --no 80@0.55", "tossup set-book RAIN-TOMORROW");

    public static Command Fill() => new Command("fill", "Have the house trade until an order has filled") { OrderId, Count }
        .Calls(
            parsed => ControlRequest.Post($"/orders/{parsed.Segment(OrderId)}/fill", ("count", parsed.GetValue(Count))),
            reply => $"{reply.GetProperty("fill_count")} filled in all, and {reply.GetProperty("remaining_count")} remain.")
        .WithExamples("tossup fill 3b1f8c52-7d0e-4a69-9c34-5e2a61d7f0b8 3");

    private static Option<string[]> BidsOption(string outcome)
    {
        var option = new Option<string[]>($"--{outcome}")
        {
            Description = $"Bids for {outcome.ToUpperInvariant()}, in dollars [default: none]",
            HelpName = "COUNT@PRICE ...",
            AllowMultipleArgumentsPerToken = true,
        };
        option.Validators.Add(given =>
        {
            foreach (string bid in given.Tokens.Select(token => token.Value).Where(bid => bid.Split('@').Length != 2))
            {
                given.AddError($"each bid of --{outcome} must be COUNT@PRICE, such as 100@0.40, not {Wording.Quote(bid)}");
            }
        });
        return option;
    }

    private static StringContent BookOf(ParseResult parsed) => new(JsonText.OfObject(json =>
    {
        foreach (Option<string[]> side in (Option<string[]>[])[Yes, No])
        {
            json.WriteStartArray(side.Name.TrimStart('-'));
            foreach (string[] bid in (parsed.GetValue(side) ?? []).Select(bid => bid.Split('@')))
            {
                json.WriteStartArray();
                json.WriteStringValue(bid[1]);
                json.WriteStringValue(bid[0]);
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }
    }));

    private static string Describe(JsonElement book, string outcome) =>
        book.GetProperty(outcome).EnumerateArray().Reverse().Select(bid => $"{bid[1]}@{bid[0]}").ToArray() is [_, ..] bids
            ? $"{outcome.ToUpperInvariant()} bids of {string.Join(' ', bids)}"
            : $"no {outcome.ToUpperInvariant()} bid";
}

using System.CommandLine;

namespace Tossup.Cli;

internal static class AccountCommand
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The account" };
    private static readonly Argument<string> Dollars = new("DOLLARS") { Description = "The amount" };
    private static readonly Option<string> Subaccount = new("--subaccount")
    {
        Description = "One of its subaccounts",
        HelpName = "N",
    };
    private static readonly Option<string> Customer = new("--customer")
    {
        Description = "One of an FCM's customers",
        HelpName = "ID",
    };
    private static readonly Option<string> Shard = new("--exchange-index")
    {
        Description = "The shard, in the 2026-11 dialect",
        HelpName = "N",
    };

    public static Command Create() => new("account", "Pay in or out")
    {
        Move("deposit", "Pay cash in"),
        Move("withdraw", "Pay out cash that no resting order holds"),
    };

    private static Command Move(string verb, string description) =>
        new Command(verb, description) { Name, Dollars, Subaccount, Customer, Shard }
            .Calls(parsed => Request(parsed, verb), reply => $"The balance is now ${reply.GetProperty("balance_dollars")}.")
            .WithExamples($"tossup account {verb} alice 250", $"tossup account {verb} alice 12.50 --subaccount 1");

    private static ControlRequest Request(ParseResult parsed, string verb) => ControlRequest.Post(
        $"/accounts/{parsed.Segment(Name)}/{verb}",
        ("dollars", parsed.GetValue(Dollars)),
        ("subaccount", parsed.GetValue(Subaccount)),
        ("customer", parsed.GetValue(Customer)),
        ("exchange_index", parsed.GetValue(Shard)));
}

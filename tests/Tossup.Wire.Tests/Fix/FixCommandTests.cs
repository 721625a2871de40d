using System.Text.RegularExpressions;

namespace Tossup.Wire.Tests.Fix;

public sealed class FixCommandTests : FixStory
{
    [Theory]
    [InlineData("fix-order-entry.txt", 0, "11 ClOrdID 550e8400-e29b-41d4-a716-446655440000", "150 ExecType 0 (New)")]
    [InlineData("fix-order-groups.txt", 0, "35=UOH", "20132 OrderGroupContractsLimit 5000", "79 AllocAccount 0")]
    [InlineData("fix-order-groups.txt", 1, "35=UOH", $"20130 OrderGroupID {AlicesGroup}")]
    [InlineData("fix-order-groups.txt", 2, "35=UOH", $"20130 OrderGroupID {AlicesGroup}")]
    [InlineData("fix-order-groups.txt", 3, "35=UOH", $"20130 OrderGroupID {AlicesGroup}")]
    [InlineData("fix-order-groups.txt", 4, "35=UOH", $"20130 OrderGroupID {AlicesGroup}", "20132 OrderGroupContractsLimit 2500")]
    [InlineData("fix-order-groups.txt", 5, "35=UOH", "20132 OrderGroupContractsLimit 5000", "79 AllocAccount 2")]
    [InlineData("fix-order-groups-2025-11.txt", 0, "35=UOH", "20132 OrderGroupContractsLimit 5000")]
    [InlineData("fix-order-groups-2025-11.txt", 1, "35=UOH", $"20130 OrderGroupID {AlicesGroup}")]
    [InlineData("fix-order-groups-2025-11.txt", 2, "35=UOH", $"20130 OrderGroupID {AlicesGroup}")]
    [InlineData("fix-order-groups-2025-11.txt", 3, "35=UOH", $"20130 OrderGroupID {AlicesGroup}")]
    public async Task Each_of_kalshis_examples_can_be_pasted_and_gets_its_answer(string page, int example, params string[] answer)
    {
        CommandResult result = await Run(ExamplesOn(page)[example].Value);

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.All(answer, line => Assert.Contains(line, Regex.Replace(result.Output, " +", " "), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("fix-order-entry.txt", 1)]
    [InlineData("fix-order-groups.txt", 6)]
    [InlineData("fix-order-groups-2025-11.txt", 4)]
    [InlineData("fix-order-groups-2026-01.txt", 0)]
    public void No_example_is_left_out(string page, int examples) => Assert.Equal(examples, ExamplesOn(page).Count);

    [Fact]
    public async Task Replies_are_printed_with_the_names_of_tags_and_values_and_a_refusal_fails_the_command()
    {
        CommandResult result = await Run($"35=UOG|20131=3|20130={AlicesGroup}", $"35=UOG|20131=3|20130={AlicesGroup}");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            $"""
            > OrderGroupRequest  35=UOG|20131=3|20130={AlicesGroup}
            < OrderGroupResponse  35=UOH
                 79 AllocAccount  0
              20130 OrderGroupID  {AlicesGroup}

            > OrderGroupRequest  35=UOG|20131=3|20130={AlicesGroup}
            < BusinessMessageReject  35=j
                 45 RefSeqNum             4
                 58 Text                  ORDER_GROUP_NOT_FOUND
                372 RefMsgType            UOG (OrderGroupRequest)
                380 BusinessRejectReason  1 (UnknownID)
                379 BusinessRejectRefID   {AlicesGroup}
            """,
            result.Output.ReplaceLineEndings("\n").TrimEnd());
    }

    [Fact]
    public async Task Logon_flags_and_captions_between_pasted_messages_are_taken()
    {
        string pasted = $"Place\r\n35=D|11=a|38=1|40=2|\r\n44=0.40|54=1|55={Market}\r\nCancel\r\n35=q|11=b|530=6";

        CommandResult result = await Run("--logon", "21005=Y|21011=Y", "--key", "2", pasted);

        Assert.Matches(@"(?s)^> NewOrderSingle.*Price +0\.4000.*\(New\).*OrderMassCancelReport.*\(Canceled\)", result.Output);
        Assert.DoesNotContain("Pending", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_order_placed_on_one_kind_of_session_is_found_on_another()
    {
        CommandResult placed = await Run("--session", "KalshiRT", $"35=D|11=a|38=1|40=2|44=40|54=1|55={Market}");
        CommandResult found = await Run("--session", "KalshiDC", "35=U1|21001=1;0");
        CommandResult refused = await Run("--session", "KalshiDC", "35=U1|21001=1;0|21002=99999;0");

        Assert.Equal((0, 0, 1), (placed.ExitCode, found.ExitCode, refused.ExitCode));
        Assert.Matches(@"(?s)ClOrdID +a.*\(New\).*ResendEventCount +1", found.Output);
        Assert.Contains("4 (EndExecIDTooLarge)", refused.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_refused_request_for_quote_fails_the_command()
    {
        string[] request = ["--session", "KalshiRT", $"35=R|131=ask|146=1|55={Market}|38=1"];

        Assert.Equal((0, 1), ((await Run(request)).ExitCode, (await Run(request)).ExitCode));
    }

    [Theory]
    [InlineData("\"hello\" is not a field", "hello")]
    [InlineData("\"hello\" is not a field", "35=0", "hello")]
    [InlineData("A message starts with its type", "11=a|35=D")]
    [InlineData("The Logon was refused: API key does not have write scope", "--key", "3", "35=0")]
    public async Task A_mistake_is_one_plain_line(string cause, params string[] arguments)
    {
        CommandResult result = await Run(arguments);

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    private static MatchCollection ExamplesOn(string page) =>
        Regex.Matches(File.ReadAllText(Checkout.Reference($"spec/core/{page}")), @"(?s) *8=FIXT.*?\|10=\d+\|");

    private Task<CommandResult> Run(params string[] arguments) =>
        CommandLine.RunAsync(["fix", "--home", Exchange.Home, "--account", "alice", .. arguments]);
}

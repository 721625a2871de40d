using Tossup.Wire.Tests.Cli;

namespace Tossup.Wire.Tests.Traffic;

[Slow]
public sealed class RunReportTests
{
    private const string Clean = "tossup rest GET /exchange/status";
    private const string Retired = "tossup rest --account alice DELETE /portfolio/orders/none; tossup reset";

    // Kalshi allows no dot in a client order id.
    private const string Tolerated = "tossup fix --account alice '35=D|11=a.1|38=1|40=2|44=40|54=1|55=ONE-1|59=3'";

    [Theory]
    [InlineData("--strict", Clean, 0, "tossup: No findings.\ntossup: No order was accepted. None was sent.")]
    [InlineData("--expect-orders", Clean, 1,
        "tossup: Activity:\n  with no known key: 1 request, 0 orders, 0 fills, 0 refusals\n")]
    [InlineData("--expect-orders", $"{Tolerated}; tossup reset", 0, " requests, 1 order, 0 fills, 0 refusals\n")]
    [InlineData("--strict", Tolerated, 0, "kalshi_would_refuse by alice (1)")]
    [InlineData("--fail-on=all", Tolerated, 1, "kalshi_would_refuse by alice (1)")]
    [InlineData("--fail-on=all", Retired, 1, "retired_route by alice (1)")]
    [InlineData("--fail-on=retired_rout", Clean, 2, "did you mean \"retired_route\"?")]
    [InlineData("--seed=1", Retired, 0, "tossup: 1 finding:\n  retired_route by alice (1): DELETE /portfolio/orders/{order_id}")]
    [InlineData("--strict", Retired, 1, "tossup: refused alice's DELETE /portfolio/orders/{order_id}: ")]
    [InlineData("--strict", $"{Retired}; exit 7", 7, "retired_route")]
    public async Task Run_reports_on_the_whole_run_and_fails_on_findings_only_if_strict(
        string option, string script, int exitCode, string printed)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The command is a shell script.");
        using var folder = new TemporaryFolder();
        folder.Save("one.json", """
            { "markets": [{ "ticker": "ONE-1" }],
              "accounts": [{ "name": "alice", "balance_dollars": "10", "keys": [{ "type": "ed25519" }] }] }
            """);
        using var run = new TossupProcess(
            folder.Path, "run", option, "--scenario", "one.json", "--", "sh", "-c", $"{RecipeTests.TossupFunction}\n{script}");

        CommandResult result = await run.ExitAsync();

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(printed, result.Error, StringComparison.Ordinal);
    }
}

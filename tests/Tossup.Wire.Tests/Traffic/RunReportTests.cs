using Tossup.Wire.Tests.Cli;

namespace Tossup.Wire.Tests.Traffic;

[Slow]
public sealed class RunReportTests
{
    private const string Clean = "tossup rest GET /exchange/status";
    private const string Retired = "tossup rest --account alice DELETE /portfolio/orders/none; tossup reset";

    [Theory]
    [InlineData("--strict", Clean, 0, "tossup: No findings.\n")]
    [InlineData("--seed=1", Retired, 0, "tossup: 1 finding:\n  retired_route by alice (1): DELETE /portfolio/orders/{order_id}")]
    [InlineData("--strict", Retired, 1, "tossup: refused alice's DELETE /portfolio/orders/{order_id}: ")]
    [InlineData("--strict", $"{Retired}; exit 7", 7, "retired_route")]
    public async Task Run_reports_on_the_whole_run_and_fails_on_findings_only_if_strict(
        string option, string script, int exitCode, string printed)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The command is a shell script.");
        using var folder = new TemporaryFolder();
        folder.Save("one.json", """{ "accounts": [{ "name": "alice", "keys": [{ "type": "ed25519" }] }] }""");
        using var run = new TossupProcess(
            folder.Path, "run", option, "--scenario", "one.json", "--", "sh", "-c", $"{RecipeTests.TossupFunction}\n{script}");

        CommandResult result = await run.ExitAsync();

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(printed, result.Error, StringComparison.Ordinal);
    }
}

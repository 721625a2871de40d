namespace Tossup.Wire.Tests.Cli;

[Slow]
public sealed class VariableTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Variables_stand_for_options_and_a_flag_wins()
    {
        string markets = _folder.Save("markets.json", """{ "markets": [{ "ticker": "FOG" }, { "ticker": "HAIL" }] }""");
        string accounts =
            _folder.Save("accounts.json", """{ "accounts": [{ "name": "dana", "keys": [{ "type": "ed25519" }] }] }""");
        using var serve = new TossupProcess(launcher: [], _folder.Path, ["serve", "--start", "2027-02-01", "--tls=false"], new()
        {
            ["TOSSUP_SCENARIO"] = $"{markets}{Path.PathSeparator}{accounts}",
            ["TOSSUP_DIALECT"] = "2026-11",
            ["TOSSUP_CLOCK"] = "manual",
            ["TOSSUP_START"] = "no time at all",
            ["TOSSUP_TLS"] = "1",
            ["TOSSUP_DATA"] = "",
            ["TOSSUP_PORT"] = "0",
            ["TOSSUP_FIX_PORT"] = "0",
            ["TOSSUP_HOME"] = "--odd home",
        });

        List<string> welcome = await serve.WelcomeAsync();

        Assert.Equal("Tossup is ready: 2 markets, 2026-11 dialect, manual clock at 2027-02-01T00:00:00Z.", welcome[0]);
        Assert.StartsWith("Nothing is kept", welcome[1]);
        Assert.DoesNotContain("https", string.Concat(welcome));
        Dictionary<string, string> client = new() { ["TOSSUP_HOME"] = _folder["--odd home"], ["TOSSUP_ACCOUNT"] = "dana" };
        Assert.Contains("\"balance\":", (await CommandLine.RunAsync(client, "rest", "GET", "/portfolio/balance")).Output);
    }

    [Fact]
    public async Task A_variable_is_not_handed_to_the_command_of_a_run_as_an_argument()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This story is told to a POSIX shell.");
        using var run = new TossupProcess(
            launcher: [], _folder.Path, ["run", "--", "sh", "-c", "echo $# $TOSSUP_REST_URL", "sh"],
            new() { ["TOSSUP_TLS"] = "true" });

        Assert.StartsWith("0 https://", (await run.ExitAsync()).Output);
    }

    [Theory]
    [InlineData("serve", "TOSSUP_PORT", "tcp://10.0.0.1:8227", "TOSSUP_PORT: --port must be a port from 0 to 65535")]
    [InlineData("cluster dev", "TOSSUP_CLOCK", "fast", "TOSSUP_CLOCK: ")]
    [InlineData("run -- true", "TOSSUP_STRICT", "maybe", "TOSSUP_STRICT must be 1, 0, true or false")]
    [InlineData("serve --seed", "TOSSUP_PORT", "0", "--seed")]
    public async Task A_wrong_variable_is_named_and_does_not_stand_in_the_way_of_help(
        string command, string name, string value, string cause)
    {
        Dictionary<string, string> variables = new() { [name] = value, ["TOSSUP_HOME"] = _folder.Path };

        CommandResult result = await CommandLine.RunAsync(variables, command.Split(' '));

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')));
        Assert.Equal(0, (await CommandLine.RunAsync(variables, command.Split(' ')[0], "--help")).ExitCode);
        Assert.Equal(0, (await CommandLine.RunAsync(variables, "--version")).ExitCode);
    }

    [Theory]
    [InlineData("2027-03-13T15:00:00Z", "20270314-04:59:59.999")]
    [InlineData("2027-03-14T15:00:00Z", "20270315-03:59:59.999")]
    public async Task A_day_ends_at_midnight_in_new_york_on_a_machine_with_no_zone_data(string start, string end)
    {
        Dictionary<string, string> bare = new()
        {
            ["TZDIR"] = Directory.CreateDirectory(_folder["empty"]).FullName,
            ["TZ"] = "Asia/Tokyo",
            ["TOSSUP_HOME"] = _folder.Path,
        };
        using var serve = new TossupProcess(
            launcher: [], _folder.Path, ["serve", "--port", "0", "--fix-port", "0", "--clock", "manual", "--start", start], bare);
        await serve.WelcomeAsync();

        CommandResult placed =
            await CommandLine.RunAsync(bare, "fix", "-a", "alice", "35=D|11=day|38=1|40=2|44=10|54=1|55=RAIN-TOMORROW|59=0");

        Assert.Matches($"126 ExpireTime +{end}", placed.Output);
    }
}

using System.Diagnostics;
using Tossup.Hosting;

namespace Tossup.Wire.Tests.Cli;

public sealed class RunTests : IDisposable
{
    private static readonly string Program = NativeBinary.ShellCommand;

    private readonly TemporaryFolder _folder = new();

    public RunTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "These stories are told to a POSIX shell.");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_command_finds_its_exchange_in_the_environment_and_its_exit_code_is_ours()
    {
        string script = $"""
            {Program} clock
            test "$TOSSUP_KEY_FILE" = "$TOSSUP_BOB_KEY_FILE" && test -s "$TOSSUP_KEY_FILE" && echo "$TOSSUP_HOME"
            exit 3
            """;
        using var run = new TossupProcess(
            _folder.Path, "run", "--clock", "manual", "--start", "2027-01-31", "--account", "bob", "--", "sh", "-c", script);

        CommandResult result = await run.ExitAsync();

        string[] lines = result.Output.Split('\n');
        Assert.Equal((3, "2027-01-31T00:00:00Z"), (result.ExitCode, lines[0]));
        Assert.StartsWith(Path.GetTempPath(), lines[1]);
        Assert.False(Directory.Exists(lines[1]));
    }

    [Fact, Slow]
    public async Task SIGTERM_reaches_the_command_which_can_still_use_the_exchange()
    {
        string script = $"trap \"{Program} audit; kill \\$!; exit 9\" TERM; sleep 600 & echo '  tossup is up'; wait";
        using var run = new TossupProcess(_folder.Path, "run", "--", "sh", "-c", script);
        await run.WelcomeAsync();

        CommandResult result = await run.SignalAsync("TERM");

        Assert.StartsWith("The audit passed.", result.Output);
        Assert.Equal(9, result.ExitCode);
    }

    [Theory]
    [InlineData("-- no-such-program --strict", 127, "cannot run \"no-such-program\": No such file or directory")]
    [InlineData("--dialet classic -- true", 2, "\"--dialet\" is no option of ours")]
    [InlineData("--account alise -- true", 1, "there is no account \"alise\"")]
    public async Task What_cannot_be_run_is_one_plain_line(string words, int exitCode, string cause)
    {
        CommandResult result = await CommandLine.RunAsync(["run", "--home", _folder.Path, .. words.Split(' ')]);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(cause, Assert.Single(result.Error.Split('\n')[..^1]));
    }

    [Fact, InProcess]
    public async Task What_env_prints_stays_text_in_a_shell_whatever_the_folder_is_called()
    {
        string home = _folder["it's $(touch run) `x`"];
        await using TossupServer server = await TossupServer.StartAsync(new() { HomeFolder = home });
        string variables = (await CommandLine.RunAsync("env", "--home", home)).Output;
        string script = variables + """printf '%s\n' "$TOSSUP_KEY_FILE" "$TOSSUP_REST_URL" """;

        using Process shell = Process.Start(new ProcessStartInfo("sh", ["-c", script])
        {
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
        })!;

        Assert.Equal(
            $"{server.Accounts["alice"].Keys[0].PrivateKeyFile}\n{server.RestAddress}\n",
            await shell.StandardOutput.ReadToEndAsync());
        Assert.Contains("it''s $(touch run)", (await EnvAsync("powershell")).Output);
        Assert.Contains("a .env file cannot hold", (await EnvAsync("dotenv")).Error);

        Task<CommandResult> EnvAsync(string format) => CommandLine.RunAsync("env", "--home", home, "--format", format);
    }
}

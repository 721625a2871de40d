using System.CommandLine;

namespace Tossup.Cli;

/// <summary><c>tossup env</c>: prints a running exchange's addresses and keys as variables.</summary>
internal static class EnvCommand
{
    private static readonly Dictionary<string, Func<string, string, string>> Formats = new()
    {
        ["sh"] = (name, value) => $"export {name}={Quoting.ForShell(value)}",
        ["dotenv"] = (name, value) => $"{name}={Quoting.ForDotEnv(value)}",
        ["powershell"] = (name, value) => $"$env:{name} = {Quoting.ForPowerShell(value)}",
    };

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "For a POSIX shell, a .env file or PowerShell",
        DefaultValueFactory = _ => OperatingSystem.IsWindows() ? "powershell" : "sh",
    }.AcceptOnlyFromAmong([.. Formats.Keys]);

    public static Command Create()
    {
        var env = new Command("env", "Print the running exchange's addresses and keys as variables")
        {
            Format, Caller.AccountOption, Caller.KeyOption, JsonOutput.Option,
        };
        env.SetAction(Print);
        return env.WithExamples("tossup env --account bob --format dotenv > .env", "eval \"$(tossup env)\"");
    }

    private static void Print(ParseResult parsed)
    {
        string home = parsed.GetRequiredValue(ServerFinder.HomeOption);
        OrderedDictionary<string, string> variables = ClientEnvironment.Of(ServerFinder.Find(parsed), home, parsed);
        if (parsed.WantsJson())
        {
            parsed.PrintJson(json =>
            {
                foreach ((string name, string value) in variables) json.WriteString(name, value);
            });
            return;
        }

        foreach ((string name, string value) in variables)
        {
            parsed.InvocationConfiguration.Output.WriteLine(Formats[parsed.GetRequiredValue(Format)](name, value));
        }
    }
}

using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>Keeps a value as text where it will be run or parsed.</summary>
internal static class Quoting
{
    // PowerShell takes the typographic quotes for a plain one too.
    private const string PowerShellQuotes = "'\u2018\u2019\u201A\u201B";

    public static string ForShell(string value) =>
        IsPlain(value) ? value : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string ForPowerShell(string value) =>
        $"'{string.Concat(value.Select(letter => new string(letter, PowerShellQuotes.Contains(letter) ? 2 : 1)))}'";

    /// <summary>Readers of .env files agree on bare words and on single quotes, and on no way to escape.</summary>
    public static string ForDotEnv(string value) =>
        IsPlain(value) ? value
        : !value.Any(letter => letter == '\'' || char.IsControl(letter)) ? $"'{value}'"
        : throw RefusalException.InvalidRequest($"a .env file cannot hold {Wording.Quote(value)}; choose another --home");

    /// <summary>For a command that is shown to be pasted.</summary>
    public static string ForThisSystem(string value) =>
        OperatingSystem.IsWindows() && !IsPlain(value) ? ForPowerShell(value) : ForShell(value);

    private static bool IsPlain(string value) =>
        value.Length > 0
        && value.All(letter => char.IsLetterOrDigit(letter) || "/._-:".Contains(letter, StringComparison.Ordinal));
}

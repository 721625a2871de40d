using System.CommandLine;
using System.Globalization;
using Tossup.Hosting;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Cli;

/// <summary>The running exchange, and the key that a command signs with.</summary>
internal sealed record Caller(ReadyFile Server, string KeyId, SigningKey Key)
{
    public static Option<string> AccountOption { get; } = new("--account", "-a")
    {
        Description = "The account to act as",
        HelpName = "NAME",
    };

    public static Option<string> KeyOption { get; } = new("--key")
    {
        Description = "Which of its keys: an id, or a place in ready.json counted from 0 [default: the first with a key file]",
        HelpName = "KEY",
    };

    public static Caller From(ParseResult parsed)
    {
        ReadyFile server = ServerFinder.Find(parsed);
        KeyCard key = KeyOf(server, parsed.GetValue(AccountOption), parsed.GetValue(KeyOption));
        return new Caller(server, key.Id, KeyRing.Load(key.PrivateKeyFile!));
    }

    /// <summary>The key that --account and --key name. It has a private key file.</summary>
    public static KeyCard KeyOf(ReadyFile server, string? name, string? asked)
    {
        string[] names = [.. server.Accounts.Select(account => account.Name)];
        if (name is null) throw NoSuch($"--account is missing; {Wording.Suggest("", names)}");

        AccountCard account = server.Accounts.FirstOrDefault(account => account.Name == name)
            ?? throw NoSuch($"there is no account {Wording.Quote(name)}; {Wording.Suggest(name, names)}");

        KeyCard? key = asked is not null
            ? Pick(account, asked) ?? throw NoSuch($"{name} has no key {Wording.Quote(asked)}")
            : account.UsualKey;
        return key?.PrivateKeyFile is not null
            ? key
            : throw NoSuch($"there is no private key file to sign with as {name}; only generated keys have one");
    }

    private static KeyCard? Pick(AccountCard account, string asked) => account.Keys.FirstOrDefault(key => key.Id == asked)
        ?? (int.TryParse(asked, CultureInfo.InvariantCulture, out int index) ? account.Keys.ElementAtOrDefault(index) : null);

    private static TossupException NoSuch(string message) => new("account_not_found", message);
}

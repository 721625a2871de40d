using System.Text.Json;

namespace Tossup.Operations;

/// <summary>What a client needs in order to trade as an account.</summary>
/// <param name="Customers">An FCM's customers, by party id.</param>
public sealed record AccountCard(string Name, Guid UserId, IReadOnlyList<KeyCard> Keys, IReadOnlyList<string> Customers)
{
    /// <summary>The first key whose private half is in the home folder.</summary>
    public KeyCard? UsualKey => Keys.FirstOrDefault(key => key.PrivateKeyFile is not null);

    public static void WriteAll(Utf8JsonWriter json, IEnumerable<AccountCard> accounts)
    {
        json.WriteStartObject("accounts");
        foreach (AccountCard account in accounts)
        {
            json.WriteStartObject(account.Name);
            json.WriteString("user_id", account.UserId);
            json.WriteObjects("keys", account.Keys, (_, key) => key.WriteFields(json));
            if (account.Customers.Count > 0) json.WriteStrings("customers", account.Customers);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    public static AccountCard[] ReadAll(Fields parent) =>
        [.. new Fields(parent.Required("accounts"), "accounts").All.Select(Read)];

    private static AccountCard Read(JsonInput input)
    {
        var account = new Fields(input, "an account");
        return new AccountCard(
            input.Name,
            account.Required("user_id").AsUuid(),
            [.. account.List("keys").Select(KeyCard.Read)],
            [.. account.List("customers").Select(customer => customer.AsText())]);
    }
}

/// <param name="PrivateKeyFile">Null if only the key's owner has it.</param>
public sealed record KeyCard(string Id, string? PrivateKeyFile)
{
    public static KeyCard Read(JsonInput input)
    {
        var key = new Fields(input, "a key");
        return new KeyCard(key.Required("id").AsText(), key["private_key_file"]?.AsText());
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("id", Id);
        if (PrivateKeyFile is not null) json.WriteString("private_key_file", PrivateKeyFile);
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>A member's own API keys.</summary>
internal static class KeyRoutes
{
    private const int LongestName = 256;

    private static readonly Vocabulary<KeyType> Types = new(("rsa", KeyType.Rsa), ("ed25519", KeyType.Ed25519));

    public static Vocabulary<KeyScopes> Scopes { get; } = new([.. ScopeNames.All.Select(scope => (scope.Key, scope.Value))]);

    public static ValueTask<Reply> List(Call call) => call.TransactAsync(exchange =>
    {
        IEnumerable<ApiKey> inUse = exchange.State.Members.Keys.Where(key => key.Member == call.Key.Member && !key.IsRevoked);
        KeyTerms[] keys = [.. inUse.Select(key => key.Terms)];
        return Reply.Ok(json => json.Objects("api_keys", keys, (entry, key) =>
        {
            entry.Text("api_key_id", key.PublicId);
            entry.Text("name", key.Name);
            entry.Texts("scopes", NamesOf(key.Scopes));
            if (entry.Directory.FindKey(key.PublicId)?.Type is KeyType type) entry.Text("key_type", Types[type]);
            if (key.Subaccount is int subaccount) entry.Integer("subaccount", subaccount);
        }));
    });

    public static ValueTask<Reply> Register(Call call)
    {
        Fields body = call.Body();
        RegisterKey terms = ReadTerms(body);
        var key = PublicKey.TryParse(body.Required("public_key"));
        if (key is null) body.Refuse("public_key", $"must be {PublicKey.Expected}");
        return Add(call, terms with { PublicKey = key?.Pem ?? "" }, generated: null);
    }

    public static ValueTask<Reply> Generate(Call call)
    {
        Fields body = call.Body();
        RegisterKey terms = ReadTerms(body);
        KeyType type = body.Choice("key_type", Types) ?? KeyType.Rsa;
        if (call.Fault is not null) return call.Answer(call.Fault);

        var key = SigningKey.Generate(type);
        return Add(call, terms with { PublicKey = key.PublicPem }, (type, key.PrivatePem));
    }

    public static ValueTask<Reply> Revoke(Call call) =>
        call.ExecuteAsync(new RevokeKey(call.Key.Member, call.PathValue("api_key")), Reply.NoContent);

    private static ValueTask<Reply> Add(Call call, RegisterKey key, (KeyType Type, string PrivateKey)? generated) =>
        call.ExecuteAsync<KeyRegistered>(key, registered => Reply.Created(json =>
        {
            json.Text("api_key_id", registered.Key.Terms.PublicId);
            if (generated is not (KeyType type, string privateKey)) return;

            json.Text("key_type", Types[type]);
            json.Text("private_key", privateKey);
        }));

    private static RegisterKey ReadTerms(Fields body)
    {
        string name = body.Required("name");
        if (name.Length > LongestName) body.Refuse("name", $"must be at most {LongestName} characters");
        if (body.Text("fcm_subtrader_id") is not null)
        {
            body.Call.Refuse(UnbackedOperations.NotSupported("keys for one FCM customer"));
        }
        return new RegisterKey(body.Call.Key.Member, PublicKey: "", ReadScopes(body), body.Subaccount("subaccount"), name);
    }

    private static KeyScopes ReadScopes(Fields body)
    {
        KeyScopes?[] named = [.. (body.Texts("scopes") ?? []).Select(Scopes.Find)];
        if (named.Length == 0) return KeyScopes.All;
        if (named.Contains(null)) body.Refuse("scopes", $"must be among {Scopes.Choices}");
        if (named.Contains(KeyScopes.Write) && !named.Contains(KeyScopes.Read))
        {
            body.Refuse("scopes", "must have read if they have write");
        }
        return named.Aggregate(KeyScopes.None, (all, scope) => all | scope.GetValueOrDefault());
    }

    private static IEnumerable<string> NamesOf(KeyScopes scopes)
    {
        foreach ((string name, KeyScopes scope) in Scopes.Entries)
        {
            if (!scopes.HasFlag(scope)) continue;
            scopes &= ~scope;
            yield return name;
        }
    }
}

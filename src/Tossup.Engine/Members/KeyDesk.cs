namespace Tossup.Engine;

/// <summary>Gives a member another key. The exchange chooses its public id.</summary>
public sealed record RegisterKey(MemberId Member, string PublicKey, KeyScopes Scopes, int? Subaccount, string Name) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Keys.Register(this);
}

public sealed record RevokeKey(MemberId Member, string PublicId) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Keys.Revoke(this);
}

/// <summary>Lets members manage their own keys.</summary>
internal sealed class KeyDesk(ExchangeState state, Recorder recorder, Rulebook rules)
{
    public Rejection Register(RegisterKey request)
    {
        Rejection refused = state.Members.Resolve(new AccountRef(request.Member, request.Subaccount), shard: 0, out _);
        if (refused is not (Rejection.None or Rejection.ShardNotFunded)) return refused;
        if (!HasRoomForKey(request.Member)) return Rejection.TooManyKeys;

        // A setup may have chosen an id that an earlier run with the same salt generated.
        var id = new KeyId(state.Members.Keys.Count + 1);
        string publicId = Enumerable.InfiniteSequence((long)id.Number, 1)
            .Select(number => state.Ids.Of(IdKind.Key, number).ToString())
            .First(candidate => !state.Members.HasKey(candidate));
        var terms = new KeyTerms(publicId, request.PublicKey, request.Scopes, request.Subaccount, request.Name);
        recorder.Record(new KeyRegistered(new ApiKey(id, request.Member, terms)));
        return Rejection.None;
    }

    public Rejection Revoke(RevokeKey request)
    {
        ApiKey? key = KeysOf(request.Member).FirstOrDefault(key => key.Terms.PublicId == request.PublicId);
        if (key is null) return Rejection.KeyNotFound;

        recorder.Record(new KeyRevoked(key.Id));
        return Rejection.None;
    }

    private bool HasRoomForKey(MemberId member) =>
        KeysOf(member).Count() < rules.MaxKeys && state.Members.Keys.Count(key => key.Member == member) < rules.MaxKeysEver;

    private IEnumerable<ApiKey> KeysOf(MemberId member) =>
        state.Members.Keys.Where(key => key.Member == member && !key.IsRevoked);
}

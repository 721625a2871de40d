namespace Tossup.Engine;

public sealed record MemberAdmitted(MemberId Member, MemberProfile Profile) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Members.Add(new Member(Member, Profile));
}

public sealed record KeyRegistered(ApiKey Key) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Members.Add(Key);
}

public sealed record KeyRevoked(KeyId Key) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Members.Revoke(Key);
}

public sealed record CancelOnDisconnectSet(KeyId Session, bool Enabled) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        if (Enabled) state.Members.GuardedSessions.Add(Session);
        else state.Members.GuardedSessions.Remove(Session);
    }
}

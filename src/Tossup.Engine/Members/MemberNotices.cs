namespace Tossup.Engine;

public sealed record MemberAdmitted(MemberId Member, MemberProfile Profile) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Members.Add(new Member(Member, Profile));
}

public sealed record KeyRegistered(ApiKey Key) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Members.Add(Key);
}

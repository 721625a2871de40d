namespace Tossup.Engine;

/// <summary>Moves a member to another rate-limit tier. Naming the one that it has changes nothing.</summary>
/// <param name="Tier">Null lifts its limits.</param>
public sealed record ChangeTier(MemberId Member, string? Tier) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Registrar.ChangeTier(this);
}

public sealed record TierChanged(MemberId Member, string? Tier) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        Member member = state.Members[Member];
        member.Profile = member.Profile with { Tier = Tier };
    }
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Finds the accounts and markets that an operator names, and refuses a name that nothing has.</summary>
public static class Names
{
    /// <summary>Any member but the house.</summary>
    public static MemberId TraderNamed(this VenueDirectory directory, string name) =>
        directory.FindMember(name) is MemberId member && member != Member.House ? member : throw NoAccount(name);

    public static Member TraderNamed(this ExchangeState state, string name) =>
        state.Members.Find(name) is { IsHouse: false } member ? member : throw NoAccount(name);

    public static MarketId MarketNamed(this VenueDirectory directory, string ticker) =>
        directory.FindMarket(ticker) is { Number: > 0 } market ? market : throw NoMarket(ticker);

    public static Market MarketNamed(this ExchangeState state, string ticker) =>
        state.Markets.Find(ticker) ?? throw NoMarket(ticker);

    /// <summary>Empty for a client that is not known.</summary>
    public static string NameOf(this VenueDirectory directory, MemberId member) =>
        member == default ? "" : directory[member].Name;

    private static RefusalException NoAccount(string name) =>
        RefusalException.NotFound("account_not_found", $"there is no account {Wording.Quote(name)}");

    private static RefusalException NoMarket(string ticker) =>
        RefusalException.NotFound("market_not_found", $"there is no market {Wording.Quote(ticker)}");
}

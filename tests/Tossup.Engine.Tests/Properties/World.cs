namespace Tossup.Engine.Tests;

/// <summary>Where every random run starts: few markets, thin balances and near deadlines, so that rules collide.</summary>
internal static class World
{
    /// <summary>Two minutes before midnight in New York, in winter.</summary>
    public static Timestamp Start { get; } = Time("2026-12-02T04:58:00Z");

    public static Setup Setup { get; } = new()
    {
        Series =
        [
            new("FEES", new FeeSchedule(FeeType.QuadraticWithMakerFees, FeeSchedule.UnitMultiplier)),
            new("PLAIN", FeeSchedule.Standard),
        ],
        Events =
        [
            new("RACE", "FEES") { Netting = NettingType.MutuallyExclusive },
            new("HEAT", "FEES")
            {
                Netting = NettingType.Directional,
                FeeTypeOverride = FeeType.QuadraticWithComboMakerFees,
                FeeMultiplierOverride = FeeSchedule.UnitMultiplier / 2,
            },
            new("RAIN", "PLAIN"),
        ],
        Markets =
        [
            Market(new("RACE-A", "RACE")),
            Market(new("RACE-B", "RACE") { SettlementDelay = Seconds(20) }),
            Market(new("RACE-C", "RACE"), closesIn: 150),
            Market(new("HEAT-80", "HEAT") { Strike = 80, Grid = GridOf((0, 1, 0.0001m))!, SettlementDelay = Seconds(20) }),
            Market(new("HEAT-90", "HEAT") { Strike = 90, Grid = GridOf((0, 0.50m, 0.001m), (0.50m, 1, 0.01m))! }),
            Market(new("HEAT-70", "HEAT") { Strike = 70, OpensAt = Start + Seconds(10) }),
            Market(new("RAIN-NYC", "RAIN") { TradesFractions = false, RiskLimit = Dollars(9), SettlementDelay = Seconds(30) }),
        ],
        Members =
        [
            Trader(new("maya") { NetsByDefault = true }, new(Dollars(40)), new(Dollars(6), Subaccount: 1)),
            Trader(new("tom"), new AccountSetup(Dollars(200))),
            Trader(new("carol") { SellPositionFloor = Contracts(-8), NetsByDefault = true }, new AccountSetup(Dollars(12))),
            Trader(
                new("broker") { IsFcm = true, NetsByDefault = true },
                new(Dollars(30), Customer: "ann"),
                new(Dollars(4), Customer: "ben")),
        ],
    };

    private static MarketSetup Market(MarketListing listing, decimal closesIn = 3600) => new(
        listing,
        new MarketPhase(listing.OpensAt > Start ? MarketStatus.Initialized : MarketStatus.Active, Start + Seconds(closesIn)));

    // Each member has one key, so a key's number is its member's less one.
    private static MemberSetup Trader(MemberProfile profile, params AccountSetup[] accounts) =>
        new(profile) { Accounts = accounts, Keys = [new KeyTerms(profile.Name, "public key")] };
}

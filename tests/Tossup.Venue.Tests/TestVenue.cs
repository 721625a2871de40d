using Microsoft.Extensions.Time.Testing;
using Tossup.Engine;

namespace Tossup.Venue.Tests;

/// <summary>A venue on a real folder, with two markets and two funded members, that can be restarted.</summary>
internal sealed class TestVenue : IAsyncDisposable
{
    public static readonly Timestamp Start = Timestamp.From(new DateTimeOffset(2026, 11, 2, 15, 0, 0, TimeSpan.Zero));
    public static readonly MarketId Rain = new(1), Snow = new(2);
    public static readonly MemberId Maya = new(2), Tom = new(3);
    public static readonly KeyId MayasKey = new(1);

    private readonly List<string> _warnings = [];
    private readonly bool _manualClock;

    private TestVenue(bool manualClock)
    {
        _manualClock = manualClock;
        Venue = Open();
    }

    public TemporaryFolder Folder { get; } = new();
    public FakeTimeProvider WallClock { get; } = new(Start.Utc);
    public TradingVenue Venue { get; private set; }
    public History History => Venue.History;

    public string[] Warnings
    {
        get
        {
            lock (_warnings) return [.. _warnings];
        }
    }

    public static Setup Weather { get; } = new()
    {
        Series = [new SeriesListing("WEATHER", FeeSchedule.Standard)],
        Events = [new EventListing("WEATHER-27", "WEATHER") { Netting = NettingType.MutuallyExclusive }],
        Markets = [MarketCalled("RAIN"), MarketCalled("SNOW")],
        Members = [MemberCalled("maya"), MemberCalled("tom")],
    };

    public static async Task<TestVenue> StartAsync(bool manualClock = true)
    {
        var venue = new TestVenue(manualClock);
        await venue.DoAsync(Weather);
        return venue;
    }

    public static PlaceOrder Order(MemberId member, Side side, int contracts, int cents, MarketId? market = null) => new()
    {
        Account = new AccountRef(member),
        Market = market ?? Rain,
        Side = side,
        Price = Cents(cents),
        Quantity = Quantity.FromContracts(contracts),
    };

    public static Price Cents(int cents) => Price.FromCenticents(cents * Price.CenticentsPerCent);

    public TradingVenue Open() => TradingVenue.Open(new VenueOptions
    {
        DataFolder = Folder.Path,
        ManualClock = _manualClock,
        WallClock = WallClock,
        Warn = warning =>
        {
            lock (_warnings) _warnings.Add(warning);
        },
    });

    /// <summary>Runs a command that must be accepted, and returns the order that its first event is about, if any.</summary>
    public ValueTask<OrderId> DoAsync<TCommand>(TCommand command)
        where TCommand : ICommand => Venue.TransactAsync(now =>
    {
        Outcome outcome = now.Execute(command);
        Assert.Equal(Rejection.None, outcome.Rejection);
        return outcome.Events.Count > 0 && outcome.Events[0].ChangesOrder ? outcome.Events[0].Order.Id : default;
    });

    public async Task TradeAsync(int contracts, int cents, MarketId? market = null)
    {
        await DoAsync(Order(Maya, Side.Buy, contracts, cents, market));
        await DoAsync(Order(Tom, Side.Sell, contracts, cents, market));
    }

    public async Task AdvanceAsync(TimeSpan span) => Assert.NotNull(await Venue.AdvanceClockAsync(now => now + span));

    public ValueTask<OrderStatus> StatusOfAsync(OrderId order) =>
        Venue.TransactAsync(now => now.State.Orders.Find(order)!.State.Status);

    public async Task<string> HashAsync()
    {
        AuditReport audit = await Venue.AuditAsync();
        Assert.Empty(audit.Violations);
        return audit.StateHash;
    }

    public async Task RestartAsync(Action? whileDown = null)
    {
        await Venue.DisposeAsync();
        whileDown?.Invoke();
        Venue = Open();
    }

    public async ValueTask DisposeAsync()
    {
        await Venue.DisposeAsync();
        Folder.Dispose();
    }

    private static MarketSetup MarketCalled(string ticker) =>
        new(new MarketListing(ticker, "WEATHER-27"), new MarketPhase(MarketStatus.Active, Start + TimeSpan.FromDays(365)));

    private static MemberSetup MemberCalled(string name) => new(new MemberProfile(name))
    {
        Accounts = [new AccountSetup(Money.FromDollars(1_000_000)), new AccountSetup(Money.FromDollars(1_000), Subaccount: 1)],
        Keys = [new KeyTerms($"{name}-key", PublicKey: "")],
    };
}

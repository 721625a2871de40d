namespace Tossup.Engine;

/// <summary>Opens the exchange, lists markets and admits members.</summary>
internal sealed class Registrar(ExchangeState state, Recorder recorder, Rulebook rules, Cashier cashier, OrderGroupDesk groups)
{
    /// <summary>What the house starts with on each shard.</summary>
    public static Money HouseFloat => Money.FromDollars(1_000_000_000);

    public Rejection Open(OpenExchange request)
    {
        if (state.Members.All.Count > 0) return Rejection.InvalidSetup;

        recorder.Record(new ExchangeOpened(request.Ids));
        Admit(new MemberSetup(new MemberProfile(Member.HouseName)) { Accounts = [new AccountSetup(HouseFloat)] });
        return Rejection.None;
    }

    public Rejection Register(Setup setup)
    {
        if (setup.FindFault(state, rules) is not null) return Rejection.InvalidSetup;

        foreach (SeriesListing series in setup.Series) recorder.Record(new SeriesListed(series));
        foreach (EventListing listing in setup.Events) recorder.Record(new EventListed(listing));
        foreach (IGrouping<int, MarketSetup> shard in setup.Markets.GroupBy(market => market.Listing.Shard))
        {
            FundHouse(shard.Key, new Quantity(shard.SelectMany(market => market.Quotes).Sum(quote => quote.Quantity.Hundredths)));
        }

        recorder.ExpectOrders(setup.Markets.Sum(market => market.Quotes.Count));
        foreach (MarketSetup market in setup.Markets) List(market);
        foreach (MemberSetup member in setup.Members) Admit(member);
        return Rejection.None;
    }

    public Rejection ChangeTier(ChangeTier request)
    {
        bool isChange = state.Members[request.Member].Profile.Tier != request.Tier;
        if (isChange) recorder.Record(new TierChanged(request.Member, request.Tier));
        return Rejection.None;
    }

    /// <summary>A quote's cost and fee are below its face value, so paying that in keeps the house's float free.</summary>
    private void FundHouse(int shard, Quantity quoted)
    {
        if (quoted.IsZero) return;

        Account? known = HouseOn(shard);
        Account house = known ?? cashier.Open(new AccountName(Member.House, Shard: shard));
        recorder.Record(new AccountFunded(house.Id, quoted.FaceValue + (known is null ? HouseFloat : Money.Zero)));
    }

    private void List(MarketSetup setup)
    {
        var id = new MarketId(state.Markets.All.Count + 1);
        recorder.Record(new MarketListed(id, setup.Listing, setup.Phase with { UpdatedAt = state.Now }));
        if (setup.HouseBrief is not null) recorder.Record(new HouseBriefed(id, setup.HouseBrief));
        foreach (HouseQuote quote in setup.Quotes)
        {
            recorder.Record(new OrderAccepted(state.Markets[id].Rested(new OrderState
            {
                Id = new OrderId(state.Serials.Order + 1),
                Account = HouseOn(setup.Listing.Shard)!.Id,
                Market = id,
                Side = quote.Side,
                Price = quote.Price,
                InitialQuantity = quote.Quantity,
                Quantity = quote.Quantity,
                CreatedAt = state.Now,
                UpdatedAt = state.Now,
                ExpiresAt = Timestamp.Never,
            })));
        }
    }

    private void Admit(MemberSetup setup)
    {
        var id = new MemberId(state.Members.All.Count + 1);
        recorder.Record(new MemberAdmitted(id, setup.Profile));
        Member member = state.Members[id];
        cashier.Open(new AccountName(id));

        foreach (AccountSetup funded in setup.Accounts)
        {
            Account account = member.FindAccount(funded.NameFor(id)) ?? cashier.Open(funded.NameFor(id));
            if (!funded.Balance.IsZero) recorder.Record(new AccountFunded(account.Id, funded.Balance));
        }

        foreach (KeyTerms key in setup.Keys)
        {
            recorder.Record(new KeyRegistered(new ApiKey(new KeyId(state.Members.Keys.Count + 1), id, key)));
        }

        // Chosen ids go first, so that no generated one can take them.
        foreach (OrderGroupSetup group in setup.Groups.OrderBy(group => group.Id is null))
        {
            groups.Open(member.FindAccount(new AccountName(id, group.Subaccount, Shard: group.Shard))!, group.Limit, group.Id);
        }
    }

    private Account? HouseOn(int shard) => state.Members[Member.House].FindAccount(new AccountName(Member.House, Shard: shard));
}

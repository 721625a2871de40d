namespace Tossup.Venue;

/// <summary>The stored form of the values inside notices. Each writer stands beside its reader.</summary>
internal static class TermsCodec
{
    public static Packer Put(this Packer to, SeriesListing series) =>
        to.Put(series.Ticker).Put((byte)series.Fees.Type).Put(series.Fees.Multiplier).Put(series.Details);

    public static SeriesListing SeriesListing(this Unpacker from) =>
        new(from.Text(), new FeeSchedule((FeeType)from.Byte(), from.Int32()), from.Text());

    public static Packer Put(this Packer to, EventListing listing) => to
        .Put(listing.Ticker).Put(listing.SeriesTicker).Put((byte)listing.Netting)
        .PutOptional((byte?)listing.FeeTypeOverride).PutOptional(listing.FeeMultiplierOverride).Put(listing.Details);

    public static EventListing EventListing(this Unpacker from) => new(from.Text(), from.Text())
    {
        Netting = (NettingType)from.Byte(),
        FeeTypeOverride = (FeeType?)from.OptionalInt32(),
        FeeMultiplierOverride = from.OptionalInt32(),
        Details = from.Text(),
    };

    public static Packer Put(this Packer to, MarketListing listing) => to
        .Put(listing.Ticker).Put(listing.EventTicker).Put(listing.Shard)
        .Put(listing.Grid.Ranges, (to, range) => to.Put(range.Start).Put(range.End).Put(range.Step))
        .Put(listing.TradesFractions).Put(listing.CreatedAt).Put(listing.OpensAt).Put(listing.SettlementDelay.Ticks)
        .PutOptional(listing.RiskLimit?.Micros).Put(listing.Strike).Put(listing.OpeningPrice).Put(listing.Details);

    public static MarketListing MarketListing(this Unpacker from) => new(from.Text(), from.Text())
    {
        Shard = from.Int32(),
        Grid = PriceGrid.From(from.List(from => new PriceRange(from.Price(), from.Price(), from.Price())))
            ?? throw new InvalidDataException("a price grid is impossible"),
        TradesFractions = from.Bool(),
        CreatedAt = from.Time(),
        OpensAt = from.Time(),
        SettlementDelay = new TimeSpan(from.Int64()),
        RiskLimit = from.OptionalInt64() is long limit ? new Money(limit) : null,
        Strike = from.Decimal(),
        OpeningPrice = from.Price(),
        Details = from.Text(),
    };

    public static Packer Put(this Packer to, MarketPhase phase) =>
        to.Put((byte)phase.Status).Put(phase.ClosesAt).Put((byte)phase.Result).Put(phase.Value)
            .Put(phase.SettlesAt).Put(phase.UpdatedAt);

    public static MarketPhase Phase(this Unpacker from) => new((MarketStatus)from.Byte(), from.Time())
    {
        Result = (MarketResult)from.Byte(),
        Value = from.Price(),
        SettlesAt = from.Time(),
        UpdatedAt = from.Time(),
    };

    public static Packer Put(this Packer to, MemberProfile profile) => to
        .Put(profile.Name).Put(profile.IsFcm).Put(profile.NetsByDefault)
        .PutOptional(profile.SellPositionFloor?.Hundredths).PutOptional(profile.Tier);

    public static MemberProfile Profile(this Unpacker from) => new(from.Text())
    {
        IsFcm = from.Bool(),
        NetsByDefault = from.Bool(),
        SellPositionFloor = from.OptionalInt64() is long floor ? new Quantity(floor) : null,
        Tier = from.OptionalText(),
    };

    public static Packer Put(this Packer to, ApiKey key) => to
        .Put(key.Id.Number).Put(key.Member.Number)
        .Put(key.Terms.PublicId).Put(key.Terms.PublicKey).Put((int)key.Terms.Scopes)
        .PutOptional(key.Terms.Subaccount).Put(key.Terms.Name);

    public static ApiKey Key(this Unpacker from) => new(
        new KeyId(from.Int32()),
        new MemberId(from.Int32()),
        new KeyTerms(from.Text(), from.Text(), (KeyScopes)from.Int32(), from.OptionalInt32(), from.Text()));

    public static Packer Put(this Packer to, AccountName name) =>
        to.Put(name.Member.Number).Put(name.Subaccount).PutOptional(name.Customer).Put(name.Shard);

    public static AccountName AccountName(this Unpacker from) =>
        new(new MemberId(from.Int32()), from.Int32(), from.OptionalText(), from.Int32());

    public static Packer Put(this Packer to, PositionTotals totals) => to
        .Put(totals.Net).Put(totals.Cost).Put(totals.Volume).Put(totals.Spent).Put(totals.RealizedProfit)
        .Put(totals.Fees).Put(totals.UpdatedAt);

    public static PositionTotals Totals(this Unpacker from) =>
        new(from.Quantity(), from.Money(), from.Quantity(), from.Money(), from.Money(), from.Money(), from.Time());

    public static Packer Put(this Packer to, IReadOnlyList<EarlyReturnChange> changes) =>
        to.Put(changes, (to, change) => to.Put(change.EventTicker).Put(change.Rise));

    public static EarlyReturnChange[] EarlyReturns(this Unpacker from) =>
        from.List(from => new EarlyReturnChange(from.Text(), from.Money()));
}

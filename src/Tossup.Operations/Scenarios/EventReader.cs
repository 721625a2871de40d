using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>A series or event as written.</summary>
/// <param name="ExchangeIndex">The default for what is listed under it.</param>
internal sealed record ListingDraft<TListing>(JsonInput Origin, TListing Listing, int? ExchangeIndex);

/// <summary>Reads Kalshi's event and series objects.</summary>
internal sealed class EventReader(Timestamp now, Notices notices)
{
    private const string FlatFees = "flat";

    private static readonly OrderedDictionary<string, FeeType> FeeTypes = new()
    {
        ["quadratic"] = FeeType.Quadratic,
        ["quadratic_with_maker_fees"] = FeeType.QuadraticWithMakerFees,
        ["quadratic_with_combo_maker_fees"] = FeeType.QuadraticWithComboMakerFees,
        [FlatFees] = FeeType.Quadratic,
    };

    private static readonly OrderedDictionary<string, NettingType> NettingTypes = new()
    {
        ["MECNET"] = NettingType.MutuallyExclusive,
        ["DIRECNET"] = NettingType.Directional,
        ["binary"] = NettingType.None,
    };

    private readonly Describer _series = new(["ticker", "fee_type", "fee_multiplier", "exchange_index"], now, notices);

    private readonly Describer _events = new(
        [
            "event_ticker", "series_ticker", "collateral_return_type", "fee_type_override", "fee_multiplier_override",
            "exchange_index", "markets",
        ],
        now,
        notices);

    public ListingDraft<SeriesListing> ReadSeries(Fields series)
    {
        string ticker = series.Required("ticker").AsTicker();
        var fees = new FeeSchedule(
            ReadFeeType(ticker, series.Filled("fee_type")) ?? FeeSchedule.Standard.Type,
            ReadMultiplier(series.Filled("fee_multiplier")) ?? FeeSchedule.Standard.Multiplier);
        return new(
            series.Whole,
            new SeriesListing(ticker, fees, _series.Describe(ticker, series)),
            series.Filled("exchange_index")?.AsIndex());
    }

    public ListingDraft<EventListing> ReadEvent(Fields listed)
    {
        string ticker = listed.Required("event_ticker").AsTicker();
        var listing = new EventListing(ticker, listed.Filled("series_ticker")?.AsTicker() ?? Tickers.SeriesOf(ticker))
        {
            Netting = listed.Filled("collateral_return_type")?.AsOneOf(NettingTypes) ?? NettingType.None,
            FeeTypeOverride = ReadFeeType(ticker, listed.Filled("fee_type_override")),
            FeeMultiplierOverride = ReadMultiplier(listed.Filled("fee_multiplier_override")),
            Details = _events.Describe(ticker, listed),
        };
        return new(listed.Whole, listing, listed.Filled("exchange_index")?.AsIndex());
    }

    private FeeType? ReadFeeType(string ticker, JsonInput? input)
    {
        if (FlatFees.Equals(input?.AsText(), StringComparison.OrdinalIgnoreCase))
        {
            notices.Add(ticker, "there is no flat fee table here, so fees are quadratic");
        }

        return input?.AsOneOf(FeeTypes);
    }

    private static int? ReadMultiplier(JsonInput? input) =>
        (int?)input?.AsUnits(FeeSchedule.MultiplierDecimals, 0, FeeSchedule.MaxMultiplier);
}

using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The market_lifecycle_v2 channel, and its twin for combo markets.</summary>
internal sealed class LifecycleFeed(Hub hub)
{
    private const string ComboPrefix = "KXMVE";

    private static readonly Descriptions Descriptions = new();
    private static readonly string[] RequiredMetadata = ["yes_sub_title", "rules_primary", "rules_secondary"];
    private static readonly string[] OptionalMetadata =
        ["can_close_early", "strike_type", "floor_strike", "cap_strike", "custom_strike"];

    private FrameWriter Frames => hub.Frames;

    public void Publish(JournalRecord record)
    {
        if (!hub.Audience.Has(Channel.Lifecycle) && !hub.Audience.Has(Channel.ComboLifecycle)) return;

        Dictionary<string, int>? shards = null;
        foreach (Event happened in record.Events)
        {
            switch (happened.Notice)
            {
                case EventListed { Listing: EventListing listing }:
                    Publish(listing, (shards ??= ShardsOfEvents(record.Events)).GetValueOrDefault(listing.Ticker));
                    break;
                case MarketListed listed: Publish(listed); break;
                case MarketPhaseChanged changed: Publish(changed); break;
            }
        }
    }

    private static Channel ChannelOf(string ticker) =>
        ticker.StartsWith(ComboPrefix, StringComparison.Ordinal) ? Channel.ComboLifecycle : Channel.Lifecycle;

    /// <summary>An event is on the shard of its first market, which is listed after it.</summary>
    private static Dictionary<string, int> ShardsOfEvents(EventSpan events)
    {
        Dictionary<string, int> shards = [];
        foreach (Event happened in events)
        {
            if (happened.Notice is MarketListed listed) shards.TryAdd(listed.Listing.EventTicker, listed.Listing.Shard);
        }

        return shards;
    }

    private void Publish(EventListing listing, int shard)
    {
        Description description = Descriptions[listing.Details];
        KalshiWriter json = Frames.Start("event_lifecycle");
        json.Text("event_ticker", listing.Ticker);
        json.Integer("exchange_index", shard);
        json.Text("title", description.Text("title") ?? listing.Ticker);
        json.Text("subtitle", description.Text("sub_title") ?? "");
        json.Text("collateral_return_type", MarketWords.Netting[listing.Netting]);
        json.Text("series_ticker", listing.SeriesTicker);
        if (description.Time("strike_date") is Timestamp strike) json.Integer("strike_date", strike.UnixSeconds);
        description.Write(json, "strike_period");
        Send(listing.Ticker);

        if (listing is { FeeTypeOverride: null, FeeMultiplierOverride: null }) return;
        if (ChannelOf(listing.Ticker) != Channel.Lifecycle) return;

        json = Frames.Start("event_fee_update");
        json.Text("event_ticker", listing.Ticker);
        json.Text("fee_type_override", listing.FeeTypeOverride is FeeType type ? MarketWords.Fees[type] : null);
        if (listing.FeeMultiplierOverride is not int multiplier) json.Null("fee_multiplier_override");
        else json.Number("fee_multiplier_override", multiplier, FeeSchedule.MultiplierDecimals);
        Send(listing.Ticker);
    }

    private void Publish(MarketListed listed)
    {
        MarketListing listing = listed.Listing;
        Description description = Descriptions[listing.Details];
        KalshiWriter json = Start(listing.Ticker, "created");
        json.Integer("exchange_index", listing.Shard);
        json.Integer("open_ts", listing.OpensAt.UnixSeconds);
        json.Integer("close_ts", listed.Phase.ClosesAt.UnixSeconds);
        json.Text("price_level_structure", description.Text("price_level_structure") ?? MarketWords.StructureOf(listing.Grid));
        MarketView.WriteGrid(json, listing.Grid);

        json.Raw.WriteStartObject("additional_metadata");
        json.Text("name", description.Text("yes_sub_title") ?? "");
        json.Text("title", description.Text("title") ?? listing.Ticker);
        foreach (string name in RequiredMetadata) json.Text(name, description.Text(name) ?? "");
        json.Text("no_sub_title", description.Text("no_sub_title") ?? description.Text("yes_sub_title") ?? "");
        if (description.Lacks("can_close_early")) json.Flag("can_close_early", true);
        json.Text("event_ticker", listing.EventTicker);
        Timestamp expiry = description.Time("expected_expiration_time") ?? listed.Phase.ClosesAt;
        json.Integer("expected_expiration_ts", expiry.UnixSeconds);
        foreach (string name in OptionalMetadata) description.Write(json, name);
        json.Raw.WriteEndObject();
        Send(listing.Ticker);
    }

    /// <summary>Opening or closing on time has no frame, and nor has a dispute.</summary>
    private void Publish(MarketPhaseChanged changed)
    {
        (string ticker, MarketPhase phase) = (hub.Directory[changed.Market].Ticker, changed.Phase);
        switch (changed.Previous.Status, phase.Status)
        {
            case (_, MarketStatus.Inactive):
                Start(ticker, "deactivated").Flag("is_deactivated", true);
                break;
            case (MarketStatus.Inactive, MarketStatus.Active):
                Start(ticker, "activated").Flag("is_deactivated", false);
                break;
            case (_, MarketStatus.Determined or MarketStatus.Amended):
                KalshiWriter json = Start(ticker, "determined");
                json.Text("result", MarketWords.Result[phase.Result]);
                json.Integer("determination_ts", phase.UpdatedAt.UnixSeconds);
                json.Dollars("settlement_value", phase.Value);
                break;
            case (_, MarketStatus.Finalized):
                Start(ticker, "settled").Integer("settled_ts", phase.SettlesAt.UnixSeconds);
                break;
            case var _ when phase.ClosesAt != changed.Previous.ClosesAt:
                Start(ticker, "close_date_updated").Integer("close_ts", phase.ClosesAt.UnixSeconds);
                break;
            default:
                return;
        }

        Send(ticker);
    }

    private KalshiWriter Start(string ticker, string eventType)
    {
        KalshiWriter json = Frames.Start(ChannelOf(ticker).Name);
        json.Text("market_ticker", ticker);
        json.Text("event_type", eventType);
        return json;
    }

    private void Send(string ticker) => hub.Audience.Publish(ChannelOf(ticker), ticker, Frames.Finish());
}

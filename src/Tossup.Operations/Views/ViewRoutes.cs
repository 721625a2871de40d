using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>
/// The reads behind the web console. Each copies a bounded amount under the exchange's lock, and words it afterwards.
/// Reads of the history have routes of their own, so that live figures never wait for it.
/// </summary>
/// <param name="ready">Null until the ports are open.</param>
public sealed class ViewRoutes(VenueSeat seat, Func<ReadyFile?> ready)
{
    private readonly Attached<Views> _views = seat.Attach(venue => new Views(venue));

    public void Map(ControlRoutes routes)
    {
        routes.Get("/console/status", StatusAsync);
        routes.Get("/console/markets", request => _views.Current.Markets.ListAsync(request));
        routes.Get("/console/markets/{ticker}", request => MarketView.ReadAsync(seat.Venue, request));
        routes.Get("/console/markets/{ticker}/history", request => MarketPast.ReadAsync(seat.Venue, request));
        routes.Get("/console/accounts", request => AccountView.ListAsync(seat.Venue, request));
        routes.Get("/console/accounts/{name}", request => AccountView.ReadAsync(seat.Venue, request));
        routes.Get("/console/accounts/{name}/history", request => _views.Current.Accounts.ReadAsync(request));
        routes.Get("/console/accounts/{name}/keys", request => Task.FromResult(Keys(request)));
        routes.Get("/console/groups", _ => GroupView.ListAsync(seat.Venue));
        routes.Get("/console/orders/{id}", request => _views.Current.Timelines.ReadAsync(request));
    }

    private async Task<Action<Utf8JsonWriter>> StatusAsync(HttpRequest _)
    {
        (TradingVenue venue, Guid run) = (_views.Current.Venue, _views.Current.Run);
        (Timestamp now, Pause pause) = await venue.TransactAsync(exchange => (exchange.Now, exchange.State.Pause));
        return json =>
        {
            json.WriteString("run", run);
            json.WriteString("now", now.ToString());
            json.WriteString("dialect", venue.Dialect.Name());
            json.WriteBoolean("manual_clock", venue.HasManualClock);
            json.WriteBoolean("durable", venue.IsDurable);
            json.WriteBoolean("venue", !venue.IsSandbox);
            json.WriteBoolean("trading_paused", pause.Trading);
            json.WriteBoolean("exchange_paused", pause.Exchange);
        };
    }

    private Action<Utf8JsonWriter> Keys(HttpRequest request)
    {
        // Every Ed25519 public key in PEM form starts so: it is the algorithm's identifier.
        const string ed25519 = "MCowBQYDK2Vw";
        (VenueDirectory directory, string name) = (seat.Venue.Directory, request.Route("name"));
        MemberId member = directory.TraderNamed(name);
        ReadyFile open = ready() ?? throw ControlGate.Unavailable();
        IReadOnlyList<KeyCard> cards = open.Accounts.FirstOrDefault(card => card.Name == name)?.Keys ?? [];
        IEnumerable<ApiKey> keys = directory.Credentials.Select(known => known.Key).Where(key => key.Member == member);
        return json =>
        {
            json.WriteString("certificate", open.CertificateFile);
            json.WriteStartObject("fix_ports");
            foreach ((string service, int port) in open.FixPorts) json.WriteNumber(service, port);
            json.WriteEndObject();
            json.WriteObjects("keys", keys.OrderBy(key => key.Id.Number), (_, key) =>
            {
                (cards.FirstOrDefault(card => card.Id == key.Terms.PublicId) ?? new KeyCard(key.Terms.PublicId, null))
                    .WriteFields(json);
                json.WriteString("type", key.Terms.PublicKey.Contains(ed25519, StringComparison.Ordinal) ? "ed25519" : "rsa");
                json.WriteBoolean("can_trade", key.Allows(KeyScopes.Trade));
                if (key.Terms.Subaccount is int subaccount) json.WriteNumber("subaccount", subaccount);
            });
        };
    }

    /// <summary>What the views remember about one venue. A revert or a restart makes another, with a new run id.</summary>
    private sealed class Views(TradingVenue venue)
    {
        public Guid Run { get; } = Guid.NewGuid();
        public TradingVenue Venue => venue;
        public MarketList Markets { get; } = new(venue);
        public AccountPast Accounts { get; } = new(venue);
        public OrderTimelines Timelines { get; } = new(venue);
    }
}

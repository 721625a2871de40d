using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.DropCopy;
using Tossup.Fix.MarketData;
using Tossup.Fix.OrderEntry;
using Tossup.Fix.Recovery;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Fix.Settlement;
using Tossup.Venue;

namespace Tossup.Fix;

/// <summary>Decides who may log on to one kind of session, and puts together the parts that serve them.</summary>
internal sealed class Reception(TradingVenue venue, Switchboard switchboard, FixService service, IPass? pass) : IReception
{
    private const string NoSuchKey = "API key not found: SenderCompID<49> must be the id of an API key";

    private static readonly Tag[] UnsupportedFlags = [Tag.UseCapReservation, Tag.AutoTransfer];

    private static readonly string[] TiersBelowPremier =
        [.. Tier.All.Select(tier => tier.Name).TakeWhile(name => name != "premier")];

    public string Service { get; } = service.ToString();

    private bool Retransmits => service is FixService.KalshiRT or FixService.KalshiPT;

    private bool TakesOrders => service is FixService.KalshiNR or FixService.KalshiRT;

    public string? Admit(FixMessage logon, IConnection connection, out Seat? seat)
    {
        seat = null;
        var leniency = new Leniency(FixDialect.Of(venue.Dialect), connection.Tap);
        if (RefuseOptions(logon, leniency) is { } unsuitable) return unsuitable;

        // A client that resumes is not told: its engine may count our Logout, and then skip a message that it has yet to get.
        bool resets = logon.Flag(Tag.ResetSeqNumFlag) == true;
        bool isUnavailable = (venue.IsFollowing && service != FixService.KalshiMD) || (Retransmits && venue.Failure is not null);
        if (isUnavailable && resets) return Refusal.Unavailable.Text;
        if (venue.Directory.FindKey(logon.Text(Tag.SenderCompID)) is not { } credential) return NoSuchKey;

        var terms = SessionTerms.Of(logon, credential.Key, FixDialect.Of(venue.Dialect));
        string? unsigned = LogonSignature.Refuse(logon, credential, venue.Sleuth, connection.Tap.Transcript);
        if ((unsigned ?? RefuseKey(terms, leniency)) is { } forbidden) return forbidden;
        if (pass?.TryAdmit() == false) return "Too many connections: the exchange has all that it takes";
        if (!switchboard.TryClaim(terms.Key.Id, connection))
        {
            connection.Tap.Transcript.Explain("another connection is logged on with this key, and each needs its own");
            return "already exists";
        }

        // Only now is it sure that no earlier connection is still moving the key's numbers.
        ILine line = Retransmits
            ? new StoredLine(venue, switchboard, terms, resets, connection)
            : new PlainLine(connection.Outbox);
        if (RefuseClaimed(logon, line, resets) is { } refusal)
        {
            switchboard.Release(terms.Key.Id);
            return refusal;
        }

        seat = new Seat(
            line,
            ApplicationFor(terms, line, connection),
            Release: () => switchboard.Release(terms.Key.Id),
            RefuseReset: again => RefuseReset(again, credential, terms, connection));
        return null;
    }

    private string? RefuseOptions(FixMessage logon, Leniency leniency)
    {
        if (Array.Find(UnsupportedFlags, flag => logon.Flag(flag) == true) is not Tag.None and var unsupported)
        {
            return $"{unsupported}<{unsupported:D}> is not supported";
        }

        if (!Retransmits && logon.Flag(Tag.ResetSeqNumFlag) != true) return $"ResetSeqNumFlag<141> must be Y on {Service}";
        if (logon.Has(Tag.MessageRetentionPeriod))
        {
            if (!Retransmits && (service != FixService.KalshiRFQ || leniency.Refuses(Leniency.RetentionOnRfq)))
            {
                return "MessageRetentionPeriod<20200> is only for KalshiRT and KalshiPT";
            }

            if (logon.Integer(Tag.MessageRetentionPeriod) is not (>= 1 and <= SessionTerms.MaxRetentionHours))
            {
                return $"MessageRetentionPeriod<20200> must be from 1 to {SessionTerms.MaxRetentionHours} hours";
            }
        }

        if (logon.Flag(Tag.ReceiveSettlementReports) == true && !TakesOrders && service != FixService.KalshiPT)
        {
            return "ReceiveSettlementReports<20127> is only for KalshiNR, KalshiRT and KalshiPT";
        }

        bool listens = logon.Flag(Tag.ListenerSession) == true;
        if (listens && !TakesOrders) return "ListenerSession<20126> is only for KalshiNR and KalshiRT";
        if (listens && logon.Flag(Tag.SkipPendingExecReports) != true)
        {
            return "SkipPendingExecReports<21011> must be Y on a listener session";
        }

        if (logon.Flag(Tag.BestQuoteOnly) == true && (listens || service != FixService.KalshiRT))
        {
            return "BestQuoteOnly<21036> is only for KalshiRT, and not for a listener";
        }

        return (listens || !TakesOrders) && logon.Flag(Tag.CancelOrdersOnDisconnect) == true
            ? "CancelOrdersOnDisconnect<8013> must be N on a session that cannot trade"
            : null;
    }

    private string? RefuseKey(SessionTerms terms, Leniency leniency)
    {
        if (!terms.Key.Allows(KeyScopes.Read)) return "API key does not have read scope";

        bool onlyReads = terms.Flags.ListenerSession || service == FixService.KalshiMD;
        if (!onlyReads && !terms.Key.Allows(KeyScopes.Trade)) return "API key does not have write scope";

        bool isLowTier = venue.RateLimits.TierOf(terms.Key.Member) is Tier tier && TiersBelowPremier.Contains(tier.Name);
        return isLowTier && leniency.Refuses(Leniency.LowTier) ? Leniency.TierTooLow : Charge(terms);
    }

    private string? RefuseReset(FixMessage logon, Credential credential, SessionTerms terms, IConnection connection)
    {
        if (logon.Text(Tag.SenderCompID) != credential.Key.Terms.PublicId) return "SenderCompID<49> cannot change in mid-session";

        bool changesRetention = logon.Integer(Tag.MessageRetentionPeriod) is long hours && hours != terms.RetentionHours;
        Tag changed = changesRetention ? Tag.MessageRetentionPeriod : terms.Flags.FindChangeIn(logon);
        if (changed != Tag.None) return $"{changed}<{changed:D}> cannot change in mid-session: connect again to change it";

        return RefuseOptions(logon, new Leniency(terms.Dialect, connection.Tap))
            ?? LogonSignature.Refuse(logon, credential, venue.Sleuth, connection.Tap.Transcript)
            ?? Charge(terms);
    }

    private string? Charge(SessionTerms terms)
    {
        Charge? charge = venue.RateLimits.Charge(terms.Key.Member, Allowance.Read, terms.Dialect.LogonCost);
        return charge?.IsPaid == false ? Refusal.RateLimited : null;
    }

    private string? RefuseClaimed(FixMessage logon, ILine line, bool resets)
    {
        // The key may have been revoked while its signature was being checked.
        if (venue.Directory.FindKey(logon.Text(Tag.SenderCompID)) is null) return NoSuchKey;

        bool leavesGap = !resets && logon.Integer(Tag.MsgSeqNum) > line.NextIncoming;
        return (leavesGap ? null : HeaderRules.RefuseSeqNum(logon, line.NextIncoming))
            ?? HeaderRules.RefuseNextExpected(logon, line.LowestLogonSeqNum);
    }

    private IFixApplication ApplicationFor(SessionTerms terms, ILine line, IConnection connection)
    {
        if (service == FixService.KalshiPT) return new PostTradeSession(line);
        if (service == FixService.KalshiMD)
        {
            return new MarketDataSession(switchboard.MarketData, venue.RateLimits, terms, line, connection);
        }

        DropCopySession? dropCopy = Retransmits || service == FixService.KalshiRFQ
            ? null
            : new DropCopySession(venue, switchboard, terms, line, connection);
        return service == FixService.KalshiDC
            ? dropCopy!
            : new OrderEntrySession(venue, service, switchboard, terms, line, connection.Tap, dropCopy);
    }
}

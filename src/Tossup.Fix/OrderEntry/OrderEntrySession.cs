using System.Buffers;
using System.Runtime.CompilerServices;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.OrderEntry;

/// <summary>
/// One connection's order entry. Requests go to the venue without waiting, and the <see cref="Switchboard"/> brings back
/// their records, from which the replies are written.
/// </summary>
internal sealed class OrderEntrySession(TradingVenue venue, Switchboard switchboard, Outbox outbox, Action<string> end)
    : IFixApplication
{
    private readonly FixDialect _dialect = FixDialect.Of(venue.Dialect);
    private readonly ArrayBufferWriter<byte> _note = new();

    // The notes of all that was submitted since the last commit, to answer them from if the venue fails.
    private readonly ArrayBufferWriter<byte> _submitted = new();
    private long _lastAnswered;

    // Set on Logon, before any other method is called.
    private ApiKey _key = null!;
    private LogonFlags _flags = null!;
    private RequestReader _reader = null!;
    private Replies _replies = null!;
    private OrderReports _reports = null!;
    private volatile bool _isLive;

    public async ValueTask<string?> LogOnAsync(FixMessage logon)
    {
        if (logon.Flag(Tag.ListenerSession) == true) return "ListenerSession<20126> is not supported";
        if (logon.Flag(Tag.ReceiveSettlementReports) == true) return "ReceiveSettlementReports<20127> is not supported";

        Credential? credential = venue.Directory.FindKey(logon.Text(Tag.SenderCompID));
        if (credential is null) return "API key not found: SenderCompID<49> must be the id of an API key";
        if (LogonSignature.Refuse(logon, credential) is { } refusal) return refusal;
        if (!credential.Key.Allows(KeyScopes.Read)) return "API key does not have read scope";
        if (!credential.Key.Allows(KeyScopes.Trade)) return "API key does not have write scope";

        (_key, _flags) = (credential.Key, LogonFlags.Of(logon, _dialect));
        var writer = new ReportWriter(_flags, _dialect, venue.Directory.Ids);
        _reader = new RequestReader(venue, _key, _flags, _dialect);
        _replies = new Replies(writer, _flags, _dialect, venue.Directory);
        _reports = new OrderReports(writer, _flags, _dialect, venue.Directory);
        if (!switchboard.TryConnect(_key.Id, this)) return "already exists";
        if (!_flags.CancelOrdersOnDisconnect || await TryCommitAsync(new CancelOnDisconnect(_key.Id))) return null;

        switchboard.Disconnect(_key.Id);
        return Refusal.Unavailable.Text;
    }

    public void Start()
    {
        _isLive = true;

        // The key may have been revoked while its signature was being checked.
        EndIfRevoked();
    }

    public ValueTask<FieldFault?> HandleAsync(FixMessage message)
    {
        if (RequestReader.KindOf(message) is not RequestKind kind)
        {
            return RejectAsync(message, BusinessRejectReason.UnsupportedMessageType, "Only the exchange sends this message type");
        }

        if (_reader.Check(message, kind) is { } fault) return new(fault);
        if (!_reader.TryCharge(message, kind))
        {
            return RejectAsync(message, BusinessRejectReason.RateLimitExceeded, "rate limit exceeded");
        }

        _note.ResetWrittenCount();
        ReadOnlySpan<byte> note = _reader.Describe(message, kind).WriteTo(_note);
        try
        {
            Refusal? refusal = _reader.Submit(message, kind, note);
            if (refusal is not null) return RefuseAsync(refusal.Value, _reader.TargetOf(message, kind));
        }
        catch (VenueUnavailableException)
        {
            return RefuseAsync(Refusal.Unavailable, target: null);
        }

        _submitted.Write(note);
        return default;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask AnswerAllAsync()
    {
        if (_submitted.WrittenCount == 0) return;
        try
        {
            await venue.CommitAsync();
        }
        catch (VenueUnavailableException)
        {
            RefuseUnanswered(_submitted.WrittenSpan, Refusal.Unavailable, order: default);
        }

        _submitted.ResetWrittenCount();
    }

    public async ValueTask StopAsync()
    {
        try
        {
            await AnswerAllAsync();

            // If this fails, the venue cancels the orders itself when it starts again.
            if (_flags.CancelOrdersOnDisconnect) await TryCommitAsync(new CancelSessionOrders(_key.Id, Disconnected: true));
        }
        finally
        {
            _isLive = false;
            switchboard.Disconnect(_key.Id);
        }
    }

    /// <summary>Writes what the sender of a request hears before the reports of its orders.</summary>
    public void Answer(in JournalRecord record, in Request request)
    {
        using Outbox.Lease lease = outbox.Open();
        if (!_isLive || request.SeqNum <= _lastAnswered) return;

        _lastAnswered = request.SeqNum;
        _replies.Write(lease.Writer, record, request);
    }

    public void Report(in JournalRecord record, int eventIndex)
    {
        using Outbox.Lease lease = outbox.Open();
        if (_isLive) _reports.Write(lease.Writer, record, eventIndex);
    }

    public void Flush() => outbox.Flush();

    public void EndIfRevoked()
    {
        if (venue.Directory.FindKey(_key.Terms.PublicId) is null) end("API key was deleted");
    }

    private async ValueTask<bool> TryCommitAsync<TCommand>(TCommand command)
        where TCommand : ICommand
    {
        try
        {
            venue.Submit(command, note: []);
            await venue.CommitAsync();
            return true;
        }
        catch (VenueUnavailableException)
        {
            return false;
        }
    }

    /// <summary>Answers the request in hand, which never reached the engine.</summary>
    private async ValueTask<FieldFault?> RefuseAsync(Refusal refusal, OrderRef? target)
    {
        await AnswerAllAsync();
        OrderState order = target is OrderRef named ? await LookUpAsync(named) : default;
        RefuseUnanswered(_note.WrittenSpan, refusal, order);
        return null;
    }

    /// <summary>A refused replace still reports its order's status, or the client would take the order for dead.</summary>
    private async ValueTask<OrderState> LookUpAsync(OrderRef named)
    {
        try
        {
            return await venue.TransactAsync(transaction =>
            {
                ExchangeState state = transaction.State;
                int shard = named.Shard ?? state.Markets.Find(named.Market ?? default)?.Listing.Shard ?? 0;
                bool isAllowed = state.Members.Resolve(named.Account, shard, out Account account) == Rejection.None;
                return (isAllowed ? state.Orders.Find(account.Id, named.ClientId)?.State : null) ?? default;
            });
        }
        catch (VenueUnavailableException)
        {
            return default;
        }
    }

    private void RefuseUnanswered(ReadOnlySpan<byte> notes, Refusal refusal, in OrderState order)
    {
        Timestamp now = venue.Now;
        using Outbox.Lease lease = outbox.Open();
        while (Request.TryRead(ref notes, out Request request))
        {
            if (request.SeqNum <= _lastAnswered) continue;

            _lastAnswered = request.SeqNum;
            _replies.WriteRefusal(lease.Writer, request, refusal, order, ExecId.None, now);
        }
    }

    private async ValueTask<FieldFault?> RejectAsync(FixMessage message, BusinessRejectReason reason, string text)
    {
        await AnswerAllAsync();
        using Outbox.Lease lease = outbox.Open();
        lease.Writer.BeginBusinessReject(message.Type!, message.Integer(Tag.MsgSeqNum)!.Value, reason, text)
            .AddIfAny(Tag.BusinessRejectRefID, message[Tag.ClOrdID])
            .End();
        return null;
    }
}

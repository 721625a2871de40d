using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.DropCopy;
using Tossup.Fix.Quotes;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix.OrderEntry;

/// <summary>
/// One connection's order entry. Requests go to the venue without waiting, and their replies are written from their records:
/// here on KalshiNR and KalshiRFQ, and by the key's stored session on KalshiRT.
/// </summary>
/// <param name="dropCopy">Answers requests for past reports, where they are allowed.</param>
internal sealed class OrderEntrySession(
    TradingVenue venue, FixService service, Switchboard switchboard, SessionTerms terms, ILine line, FixTap tap,
    DropCopySession? dropCopy)
    : IFixApplication, IRecipient
{
    private readonly RequestReader _reader = new(venue, terms.Key, terms.Flags, terms.Dialect, tap);
    private readonly Replies _replies = new(terms, venue.Directory);
    private readonly OrderReports _reports = new(terms, venue.Directory);
    private readonly QuoteReports _quotes = new(terms, venue.Directory, service);
    private readonly ArrayBufferWriter<byte> _note = new();

    // The notes of all that was submitted since the last commit, to answer them from if the venue fails.
    private readonly ArrayBufferWriter<byte> _submitted = new();
    private long _lastAnswered;
    private volatile bool _isLive;

    public SessionTerms Terms => terms;
    public bool HearsEveryRfq => service == FixService.KalshiRFQ;

    public async ValueTask<string?> PrepareAsync() =>
        !terms.Flags.CancelOrdersOnDisconnect || await TryCommitAsync(new CancelOnDisconnect(terms.Key.Id))
            ? null
            : Refusal.Unavailable.Text;

    public void Start()
    {
        _isLive = service != FixService.KalshiRT;
        if (_isLive) switchboard.Connected.Add(this);
    }

    public void ResetSeqNums() => _lastAnswered = 0;

    public ValueTask<FieldFault?> HandleAsync(FixMessage message)
    {
        if (RequestReader.KindOf(message) is not RequestKind kind) return HandleOtherAsync(message);
        if (terms.Flags.ListenerSession)
        {
            return RejectAsync(message, BusinessRejectReason.NotAuthorized, "A listener session is read-only");
        }

        if (kind.Redirect(service) is string elsewhere)
        {
            return RejectAsync(message, BusinessRejectReason.UnsupportedMessageType, elsewhere);
        }

        if (_reader.Check(message, kind) is { } fault) return new(fault);

        bool mayBeResent = message.Flag(Tag.PossResend) == true && kind.HasOwnClOrdID();
        return mayBeResent || RequestReader.RepeatsTerms(message, kind)
            ? LookBackAsync(message, kind, mayBeResent)
            : RunAsync(message, kind, refusal: null);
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
            if (terms.Flags.CancelOrdersOnDisconnect)
            {
                await TryCommitAsync(new CancelSessionOrders(terms.Key.Id, Disconnected: true));
            }
        }
        finally
        {
            if (_isLive) switchboard.Connected.Remove(this);
            _isLive = false;
        }
    }

    public void Answer(in JournalRecord record, in Request request)
    {
        using Lease lease = line.Open();
        if (!_isLive || request.SeqNum <= _lastAnswered) return;

        _lastAnswered = request.SeqNum;
        _replies.Write(lease.Writer, record, request);
    }

    public void Report(in JournalRecord record, int eventIndex)
    {
        using Lease lease = line.Open();
        if (_isLive) _reports.Write(lease.Writer, record, eventIndex);
    }

    public void ReportQuoting(in JournalRecord record, int eventIndex)
    {
        using Lease lease = line.Open();
        if (_isLive) _quotes.Write(lease.Writer, record, eventIndex);
    }

    public void Flush() => _ = line.FlushAsync().AsTask();

    /// <summary>For a request that depends on those before it, which may not be stored yet.</summary>
    private async ValueTask<FieldFault?> LookBackAsync(FixMessage message, RequestKind kind, bool mayBeResent)
    {
        await AnswerAllAsync();
        if (mayBeResent && switchboard.RequestIds.Contains(terms.Key.Id, message[Tag.ClOrdID]))
        {
            line.Open().WriteNothing();
            return null;
        }

        OrderState order = RequestReader.RepeatsTerms(message, kind) && _reader.TargetOf(message, kind) is OrderRef target
            ? await LookUpAsync(target)
            : default;
        bool isOpen = order.Id != default && order.IsOpen;
        return await RunAsync(message, kind, isOpen ? _reader.CheckRepeatedTerms(message, order) : null);
    }

    /// <param name="refusal">Null unless the request is already known to fail.</param>
    private ValueTask<FieldFault?> RunAsync(FixMessage message, RequestKind kind, Refusal? refusal)
    {
        FaultKinds? struck = tap.InHand?.Kind;
        if (struck == FaultKinds.RateLimit || !_reader.TryCharge(message, kind))
        {
            return RejectAsync(message, BusinessRejectReason.RateLimitExceeded, Refusal.RateLimited);
        }

        _note.ResetWrittenCount();
        Request request = _reader.Describe(message, kind, service) with { IsReplyLost = struck == FaultKinds.LoseReply };
        if (kind.IsAboutQuotes()) request = QuoteRequests.Describe(request, message);
        ReadOnlySpan<byte> note = request.WriteTo(_note);
        if (struck == FaultKinds.Fail) return RefuseAsync(Refusal.Unavailable, _reader.TargetOf(message, kind));
        if (request.IsMassCancel && service == FixService.KalshiRT) refusal = Refusal.NoMassCancel;

        try
        {
            refusal ??= _reader.Submit(message, kind, note);
            if (refusal is not null && kind == RequestKind.NewOrder)
            {
                StoreRefusal(request, refusal.Value, _reader.ShardOf(message));
                return default;
            }

            if (refusal is not null)
            {
                switchboard.RequestIds.Add(request);
                return RefuseAsync(refusal.Value, _reader.TargetOf(message, kind));
            }
        }
        catch (VenueUnavailableException)
        {
            return RefuseAsync(Refusal.Unavailable, target: null);
        }

        _submitted.Write(note);
        return request is { IsReplyLost: true, Kind: RequestKind.NewOrder } ? LeaveInDoubtAsync(message) : default;
    }

    /// <summary>A Rejected report needs an ExecID of its own, which only a record of the journal can give it.</summary>
    private void StoreRefusal(in Request order, Refusal refusal, int shard)
    {
        tap.Transcript.Explain(refusal.Cause);
        byte[] text = Encoding.ASCII.GetBytes(refusal.Text);
        Request refused = order with { RefusalText = text, RefusalReason = refusal.OfOrder, RefusalShard = (byte)shard };
        _note.ResetWrittenCount();
        venue.Note(refused.WriteTo(_note));
        _submitted.Write(_note.WrittenSpan);
    }

    private async ValueTask<FieldFault?> HandleOtherAsync(FixMessage message)
    {
        bool asksForReports = message.Type == Messages.EventResendRequest;
        if (!asksForReports || dropCopy is null)
        {
            bool asksForMarketData = message.Type == Messages.MarketDataRequest || message.Type == Messages.SecurityStatusRequest;
            string text = asksForReports ? "Send EventResendRequest on KalshiDC"
                : asksForMarketData ? $"Send {message.Type!.Name} on KalshiMD"
                : "Only the exchange sends this message type";
            return await RejectAsync(message, BusinessRejectReason.UnsupportedMessageType, text);
        }

        await AnswerAllAsync();
        return await dropCopy.HandleAsync(message);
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
        tap.Transcript.Explain(refusal.Cause);
        await AnswerAllAsync();
        OrderState order = target is OrderRef named ? await LookUpAsync(named) : default;
        RefuseUnanswered(_note.WrittenSpan, refusal, order);
        return null;
    }

    private async ValueTask<FieldFault?> LeaveInDoubtAsync(FixMessage message)
    {
        OrderState order = _reader.PlacedBy(message) is OrderRef placed ? await LookUpAsync(placed) : default;
        if (order.Id.Number > tap.InHand!.LastOrder.Number) venue.Tap.LeftInDoubt(tap.InHand, [order.Id]);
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
        using Lease lease = line.Open();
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
        line.Open().WriteBusinessReject(message, reason, text);
        return null;
    }
}

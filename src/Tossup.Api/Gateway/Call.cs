using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>One request on its way through a handler. Once it is refused, it no longer reaches the exchange.</summary>
internal sealed class Call(HttpRequest request, TradingVenue venue, RestDialect dialect, ApiKey? key, Payload payload)
{
    public TradingVenue Venue => venue;

    public VenueDirectory Directory => venue.Directory;

    public RestDialect Dialect => dialect;

    public Payload Payload => payload;

    /// <summary>Whether the request has the content type of JSON, with a body or without.</summary>
    public bool IsSentAsJson => Payload.IsJson(request.ContentType);

    /// <summary>The key that signed the request.</summary>
    public ApiKey Key => key ?? throw new InvalidOperationException("A public operation has no key.");

    /// <summary>Whose key the request names, even if its operation is public. The default if nobody's.</summary>
    public required MemberId Caller { get; init; }

    /// <summary>What this read must not see yet, because a fault makes it lag.</summary>
    public required Arrears Arrears { get; init; }

    public Query Query => field ??= new Query(this, request.Query);

    /// <summary>What is wrong with the request.</summary>
    public ApiError? Fault { get; private set; }

    /// <summary>The first fault stands, except that Kalshi decodes the whole body before it checks any of its values.</summary>
    public void Refuse(ApiError fault)
    {
        if (Fault is null || (Fault.Shape, fault.Shape) is (ErrorShape.Nested, ErrorShape.TopLevel)) Fault = fault;
    }

    /// <summary>Tells the report that the dialect accepts what the client has sent, and that Kalshi would not.</summary>
    public void Tolerate(Incompatibility incompatibility) => venue.Tap.Tolerated(incompatibility, Caller);

    /// <summary>For what Kalshi refuses: refuses it too if the dialect is strict about it, and tolerates it if not.</summary>
    public void RefuseOrTolerate(bool isStrict, ApiError fault, Incompatibility finding)
    {
        if (isStrict) Refuse(fault);
        else Tolerate(finding);
    }

    /// <inheritdoc cref="RefuseOrTolerate(bool, ApiError, Incompatibility)"/>
    public void RefuseOrTolerate(bool isStrict, ApiError fault, string sent) =>
        RefuseOrTolerate(isStrict, fault, new Incompatibility(sent, $"{fault.Status} {fault.Code}"));

    public bool HasPathValue(string name) => request.RouteValues.ContainsKey(name);

    public string PathValue(string name) => (string)request.RouteValues[name]!;

    public Fields Body()
    {
        if (payload == default) Refuse(ApiError.Undecodable("the body is empty"));
        return OptionalBody();
    }

    public Fields OptionalBody()
    {
        if (payload.Fault is not null) Refuse(payload.Fault);
        return new Fields(this, payload.Root, ApiError.InvalidParameters);
    }

    /// <summary>Answers without the exchange.</summary>
    public ValueTask<Reply> Answer(Reply reply) => new(Fault ?? reply);

    public ValueTask<Reply> TransactAsync(Func<Transaction, Reply> work) =>
        Fault is null ? venue.TransactAsync(work) : new(Fault);

    /// <summary>Runs one command, and makes the reply from the last notice of a kind that it recorded.</summary>
    public ValueTask<Reply> ExecuteAsync<TNotice>(ICommand command, Func<TNotice, Reply> reply)
        where TNotice : Notice => TransactAsync(exchange =>
    {
        Outcome outcome = exchange.Execute(command);
        if (outcome.Grounds is not null) return dialect.ErrorFor(outcome.Grounds);
        IEnumerable<Notice?> notices = Enumerable.Range(0, outcome.Events.Count).Select(index => outcome.Events[index].Notice);
        return reply(notices.OfType<TNotice>().Last());
    });

    public ValueTask<Reply> ExecuteAsync(ICommand command, Reply done) => TransactAsync(exchange =>
        exchange.Execute(command).Grounds is Grounds refused ? dialect.ErrorFor(refused) : done);

    /// <summary>Copies what it needs of the live state, and then goes on outside the lock, usually to the history.</summary>
    public async ValueTask<Reply> LookThenAsync<T>(Func<Transaction, T> look, Func<T, Task<Reply>> finish) =>
        Fault is null ? await finish(await venue.TransactAsync(look)) : Fault;

    /// <summary>Answers with a page of the member's history that has no filters.</summary>
    public async ValueTask<Reply> PageAsync<T>(
        Paging paging,
        Func<HistoryQuery, Task<IReadOnlyList<Dated<T>>>> read,
        string name,
        Action<KalshiWriter, Dated<T>> writeFields) =>
        Fault is null ? paging.Cut(await read(paging.Query() with { Member = Key.Member })).ToReply(name, writeFields) : Fault;
}

namespace Tossup.Engine;

/// <summary>Requests for quote and their quotes: all that are live, and a fixed number that have ended.</summary>
public sealed class RfqRegistry
{
    private readonly ExchangeState _state;
    private readonly SortedDictionary<long, Rfq> _rfqs = [];
    private readonly Dictionary<Guid, Quote> _quotes = [];
    private readonly Dictionary<MemberId, SortedSet<long>> _openByMember = [];

    // Each open request's live quotes, oldest first.
    private readonly SortedDictionary<long, List<Guid>> _open = [];
    private readonly Queue<long> _closed = new();
    private readonly Queue<Guid> _ended = new();

    internal RfqRegistry(ExchangeState state) => _state = state;

    /// <summary>Oldest first.</summary>
    public IEnumerable<Rfq> All => _rfqs.Values;

    /// <summary>In no particular order.</summary>
    public IEnumerable<Quote> Quotes => _quotes.Values;

    internal long LastRfq { get; set; }
    internal long LastQuote { get; set; }
    internal int OpenCount => _open.Count;
    internal IEnumerable<Rfq> Open => _open.Keys.Select(number => _rfqs[number]);

    public Rfq? Find(Guid id) => _state.Ids.NumberOf(IdKind.Rfq, id) is long number ? Find(number) : null;

    /// <summary>Null unless the caller made the quote, or asked for it.</summary>
    public Quote? Find(QuoteRef named) =>
        _quotes.GetValueOrDefault(named.Id) is Quote quote
        && (named.Rfq is null || named.Rfq == _state.Ids.Of(quote.Request))
        && (Owns(named.Account, quote.Account) || Owns(named.Account, quote.Request.Account))
            ? quote
            : null;

    internal Rfq? Find(long number) => _rfqs.GetValueOrDefault(number);

    internal Rfq Of(Quote quote) => _rfqs[quote.Request.Number];

    internal bool Has(Guid quote) => _quotes.ContainsKey(quote);

    internal bool Owns(AccountRef caller, AccountId account) => caller.Covers(_state.Members[account].Name);

    /// <summary>Oldest first.</summary>
    internal Rfq[] OpenOf(MemberId member) =>
        [.. (_openByMember.GetValueOrDefault(member) ?? []).Select(number => _rfqs[number])];

    internal Quote[] LiveQuotesOf(Rfq rfq) => [.. _open[rfq.Terms.Number].Select(id => _quotes[id])];

    /// <summary>The accepted or confirmed quote of a request that is past its open stage.</summary>
    internal Quote ChosenFor(Rfq rfq) => LiveQuotesOf(rfq).Single(quote => quote.Status != QuoteStatus.Open);

    internal void Put(Rfq rfq)
    {
        (long number, MemberId member) = (rfq.Terms.Number, _state.Members[rfq.Terms.Account].Member.Id);
        (_rfqs[number], LastRfq) = (rfq, Math.Max(LastRfq, number));
        _openByMember.TryAdd(member, []);
        if (rfq.Stage != RfqStage.Closed)
        {
            _open.TryAdd(number, []);
            _openByMember[member].Add(number);
            return;
        }

        _open.Remove(number);
        _openByMember[member].Remove(number);
        _closed.Enqueue(number);
        if (_closed.Count > Limits.RememberedRfqs) _rfqs.Remove(_closed.Dequeue());
    }

    internal void Put(Quote quote)
    {
        if (quote.IsLive && !Has(quote.Id)) _open[quote.Request.Number].Add(quote.Id);
        (_quotes[quote.Id], LastQuote) = (quote, Math.Max(LastQuote, quote.Number));
        if (quote.IsLive) return;

        _open.GetValueOrDefault(quote.Request.Number)?.Remove(quote.Id);
        _ended.Enqueue(quote.Id);
        if (_ended.Count > Limits.RememberedQuotes) _quotes.Remove(_ended.Dequeue());
    }

    internal IEnumerable<Notice> DescribeLive() =>
        Open.SelectMany(rfq => LiveQuotesOf(rfq).Select(Notice (quote) => new QuoteChanged(quote)).Prepend(new RfqChanged(rfq)));

    /// <summary>Empty if there has never been a request, so that such an exchange keeps the snapshots that it had.</summary>
    internal IEnumerable<Notice> DescribePast() => LastRfq == 0 ? [] : _closed
        .Select(Notice (number) => new RfqChanged(_rfqs[number]))
        .Concat(_ended.Select(id => new QuoteChanged(_quotes[id])))
        .Append(new RfqSerialsRestored(LastRfq, LastQuote));
}

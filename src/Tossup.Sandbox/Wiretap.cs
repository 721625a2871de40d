using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>What outlives a revert: the request log, the terminal, and the report on the whole run.</summary>
/// <param name="SendsCentFields">Whether the dialect still has the fields that Kalshi retired.</param>
internal sealed record RunRecord(TrafficRecorder Traffic, bool SendsCentFields)
{
    public Findings Findings { get; } = new();
    public Activity Activity { get; } = new();
}

/// <summary>Stands between one venue's gateways and the faults, the log and the findings.</summary>
internal sealed class Wiretap : IWiretap, IFeed, IDisposable
{
    private readonly TradingVenue _venue;
    private readonly RunRecord _run;
    private readonly Findings _findings;
    private readonly Activity _activity;
    private readonly RefusalWatch _refusals;
    private readonly RetryWatch _retries;
    private readonly GapWatch _gaps;
    private readonly IDisposable _subscription;
    private volatile bool _isDetached;

    private Wiretap(TradingVenue venue, RunRecord run, IReadOnlyList<MessageKind> kinds, Saved? saved)
    {
        (_venue, _run, _findings) = (venue, run, new Findings(whole: run.Findings, from: saved?.Findings));
        _activity = new Activity(whole: run.Activity, from: saved?.Activity);
        Faults = new FaultBoard(venue, kinds);
        _refusals = new RefusalWatch(_findings, run.Traffic.Secrets);
        _retries = new RetryWatch(_findings, venue.Directory);
        _gaps = new GapWatch(_findings, venue);
        _subscription = venue.Subscribe(this);
        venue.Tap = this;
        if (saved is null) return;

        run.Traffic.Log.MarkRevertedAfter(saved.LastEntry);
        Faults.RestoreAsync(saved.Faults).GetAwaiter().GetResult();
    }

    public FaultBoard Faults { get; }

    public bool HasFaults => Faults.IsArmed;

    /// <param name="kinds">Every message that a fault can be aimed at.</param>
    public static Attached<Wiretap> Attach(VenueSeat seat, RunRecord run, IReadOnlyList<MessageKind> kinds) =>
        seat.Attach<Wiretap, Saved>(
            (venue, saved) => new Wiretap(venue, run, kinds, saved),
            tap => new Saved(
                tap.Faults.Save(), tap._findings.Copy(), new Activity(from: tap._activity), run.Traffic.Log.LastId));

    public Strike? TryStrike(MessageKind kind, MemberId member, string? path) =>
        HasFaults && Faults.TryStrike(kind, member, path) is Strike strike
            ? strike with { LastOrder = _retries.LastOrder }
            : null;

    public void Log(in Passage passage)
    {
        string account = _venue.Directory.NameOf(passage.Member);

        // A request that was under way may end after the revert that undid it.
        _run.Traffic.Record(_venue, passage, account, isReverted: _isDetached);
        _refusals.See(passage, account);
        _activity.See(passage, account);
        if (Faults.WasArmed) _retries.See(passage);
    }

    public void Tolerated(Incompatibility incompatibility, MemberId member) =>
        _refusals.AddIncompatibility(incompatibility, _venue.Directory.NameOf(member));

    public void LeftInDoubt(Strike cause, IReadOnlyList<OrderId> orders) => _retries.Doubt(cause, orders, Moment.Now(_venue));

    public void Note(GapStep step, MemberId member, MarketId market)
    {
        if (Faults.WasArmed) _gaps.Note(step, member, market);
    }

    public void Publish(RecordBatch batch)
    {
        // One moment for all, so that a lagging read never sees half of a command.
        bool wasArmed = Faults.WasArmed;
        Moment now = wasArmed ? Moment.Now(_venue) : default;
        foreach (JournalRecord record in batch)
        {
            foreach (Event happened in record.Events)
            {
                if (!happened.ChangesOrder) continue;

                MemberId member = _venue.Directory[happened.Order.Account].Member;
                if (member == Member.House) continue;

                _activity.See(happened, _venue.Directory.NameOf(member));
                if (!wasArmed) continue;

                Faults.Recent.See(happened, member, now);
                _retries.See(happened, now);
                if (happened.Kind == EventKind.OrderAccepted) _gaps.SeeOrder(member, happened.Order, now);
            }
        }

        // Moving a manual clock leaves a record, so it is noticed here.
        if (wasArmed) Faults.Waits.EndThoseDueBy(batch[batch.Count - 1].Time);
    }

    /// <param name="includeReverted">Whether it covers what a revert has taken back.</param>
    public async Task<Report> ReportAsync(bool includeReverted)
    {
        Findings findings = (includeReverted ? _run.Findings : _findings).Copy();
        _gaps.AddOpenTo(findings);
        await _venue.TransactAsync(exchange => RestingOrders.AddTo(findings, exchange.State));
        IReadOnlyList<AccountActivity> activity = (includeReverted ? _run.Activity : _activity).List();
        return new Report(findings.List(), activity, NoOrders.Explain(activity, _run.SendsCentFields));
    }

    public void Dispose()
    {
        _isDetached = true;
        _subscription.Dispose();
        Faults.Clear();
        _gaps.AddOpenTo(_run.Findings);
    }

    private sealed record Saved(FaultBoard.Saved Faults, Findings Findings, Activity Activity, long LastEntry);
}

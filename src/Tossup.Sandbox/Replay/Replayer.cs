using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>How far a replay has got. All else follows from reading the recording up to there.</summary>
/// <param name="Start">When its first frame was due.</param>
/// <param name="InStep">The markets that have had every frame so far.</param>
internal sealed record ReplayMark(Timestamp Start, long Played, string[] InStep);

/// <summary>Plays a recording on one venue, a frame a turn.</summary>
internal sealed class Replayer(Replay replay, Action<string> notify) : IAgent, IDisposable
{
    private readonly Lock _reading = new();
    private readonly Dictionary<string, RecordedDepth> _depths = [];
    private readonly HashSet<string> _inStep = [];
    private readonly HashSet<string> _warnedOf = [];
    private PairedFeed? _feed;
    private RecordedFrame? _next;
    private long _played;
    private long _misfits;
    private bool _hasStopped;

    /// <summary>Any thread may read it.</summary>
    public (long Played, long Frames) Progress => (Volatile.Read(ref _played), replay.Recording.Frames);

    public ReplayMark Save() => new(replay.Start, _played, [.. _inStep]);

    public Replayer StartAt(TradingVenue venue, ReplayMark? mark)
    {
        Advance();
        while (_played < mark?.Played && _next is not null)
        {
            if (replay.Recording.Plays(_next)) Learn(_next);
            _played++;
            Advance();
        }

        _inStep.UnionWith(mark?.InStep ?? []);
        venue.Employ(this);
        return this;
    }

    /// <summary>Returns once the frames that are due at the start have played.</summary>
    public async Task PlayOpeningAsync(TradingVenue venue)
    {
        bool isDue = true;
        while (isDue) isDue = await venue.TransactAsync(turn => NextTurnAt(turn.State) <= replay.Start);
    }

    public Timestamp NextTurnAt(ExchangeState state) => _next is RecordedFrame next ? replay.TimeOf(next) : Timestamp.Never;

    public void TakeTurn(Transaction turn, Timestamp horizon)
    {
        RecordedFrame frame = _next!;
        if (replay.Recording.Plays(frame)) Play(frame, turn, turn.State.Markets.Find(frame.Ticker)!);

        Volatile.Write(ref _played, _played + 1);
        Advance();
        if (_next is not null || _played < replay.Recording.Frames) return;

        string misfits = _misfits == 0 ? "" : $"; {_misfits} did not fit the book before them";
        notify($"{replay.Recording.Path}: played all {Wording.Count(_played, "frame")}{misfits}");
    }

    /// <summary>The venue is still running, and may yet give a turn.</summary>
    public void Dispose()
    {
        lock (_reading)
        {
            _feed?.Dispose();
            _hasStopped = true;
        }
    }

    private static void PlayLifecycle(RecordedFrame frame, Transaction turn, Market market)
    {
        // The operator may have got there first, and then the exchange refuses the step.
        switch (frame)
        {
            case RecordedPause pause:
                turn.Execute(new ChangeMarket(market.Id, pause.IsPaused ? MarketAction.Pause : MarketAction.Resume));
                break;
            case RecordedResult result:
                turn.Execute(new DetermineMarket(market.Id, result.Result, result.ScalarValue));
                break;
            case RecordedPayout when market.Phase.Result != MarketResult.None:
                turn.Execute(new DetermineMarket(market.Id, market.Phase.Result, market.Phase.Value, SettleNow: true));
                break;
        }
    }

    private void Advance()
    {
        lock (_reading)
        {
            try
            {
                // Frames that were added to the file since the survey may name markets that are not listed.
                _next = _hasStopped || _played == replay.Recording.Frames ? null : (_feed ??= replay.Recording.Open()).Next();
            }
            catch (RefusalException changed)
            {
                _next = null;
                notify($"the replay has stopped, since its file has changed: {changed.Message}");
            }
        }
    }

    private RecordedDepth DepthOf(string ticker) =>
        _depths.TryGetValue(ticker, out RecordedDepth? depth) ? depth : _depths[ticker] = new RecordedDepth();

    private bool Learn(RecordedFrame frame)
    {
        bool fits = DepthOf(frame.Ticker).Apply(frame);
        if (!fits) _misfits++;
        return fits;
    }

    private void Play(RecordedFrame frame, Transaction turn, Market market)
    {
        var book = new HouseBook(turn, market);
        bool isBookFrame = frame is RecordedBook or RecordedDelta or RecordedTrade;
        if (!isBookFrame) PlayLifecycle(frame, turn, market);
        if (!book.IsTrading || market.HouseBrief == HouseBook.SetByHand)
        {
            Learn(frame);
            _inStep.Remove(frame.Ticker);
            return;
        }

        // Frames were missed in a pause, or the house's orders were canceled when it ended.
        RecordedDepth depth = DepthOf(frame.Ticker);
        var house = new Reenactment(book, depth);
        bool isBehind = _inStep.Add(frame.Ticker) || (book.IsEmpty && !depth.IsEmpty);
        if (isBehind && frame is not RecordedBook) house.MatchRecording();

        Quantity before = frame is RecordedDelta { Change: var level } ? depth.At(level.Side, level.Price) : default;
        bool fits = Learn(frame);
        if (frame is RecordedBook || (!fits && frame is RecordedDelta { Trades: [] })) house.MatchRecording();
        else if (frame is RecordedDelta delta) house.Play(delta, before);
        else if (frame is RecordedTrade trade) house.Play(trade);

        if (house.WasRefused && _warnedOf.Add(frame.Ticker))
        {
            notify($"{replay.Recording.Path}: {frame.Ticker} cannot trade some recorded prices or sizes, which are left out");
        }
    }
}

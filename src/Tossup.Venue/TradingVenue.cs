using System.Security.Cryptography;

namespace Tossup.Venue;

/// <summary>
/// A running exchange: the engine with its clock, journal and history. Any thread may use it. Nothing that it returns
/// or publishes can be lost by a crash. Once it has failed or stopped, calls throw <see cref="VenueUnavailableException"/>.
/// </summary>
public sealed class TradingVenue : IAsyncDisposable
{
    private readonly VenueOptions _options;
    private readonly FolderLease _folder;
    private readonly Store _store;
    private readonly Sequencer _sequencer;
    private readonly HistoryFollower _follower;

    private TradingVenue(VenueOptions options, FolderLease folder)
    {
        (_options, _folder) = (options, folder);
        var files = new DataFiles(new LocalDisk(flushes: IsDurable), folder.Path);
        _store = Store.Open(files, new StoreOptions { TakesSnapshots = IsDurable, Warn = options.Warn }, out Recovered past);
        try
        {
            Dialect.CheckServes(past.State, folder.Path);
            if (IsDurable && past.LastSequence > 0) Charter.Check(files, options);
            Directory = new VenueDirectory(past.State);
            _sequencer = new Sequencer(past, Directory, options);
            var database = new HistoryDatabase(files.HistoryPath, isDurable: IsDurable);
            long progress = database.Resume(past, IsDurable ? options.Warn : _ => { });
            _follower = new HistoryFollower(files, database, progress, Directory, _sequencer);
            History = new History(database, _follower);
            RateLimits = new RateLimiter(Directory, _sequencer.Clock, Dialect);
            Sleuth = new SignatureSleuth(Directory, options.WallClock);
        }
        catch
        {
            _store.Dispose();
            throw;
        }
    }

    public Dialect Dialect => _options.Dialect;
    public Rulebook Rules => Dialects.RulesOf(Dialect);
    public TimeProvider WallClock => _options.WallClock;
    public bool HasManualClock => _options.ManualClock;
    public Meters Meters => _options.Meters;

    /// <inheritdoc cref="VenueOptions.IsSandbox"/>
    public bool IsSandbox => _options.IsSandbox;

    /// <summary>
    /// Whether it has a data folder. One that has cannot be reverted, since that would take back what clients were told.
    /// </summary>
    public bool IsDurable => !_folder.IsTemporary;

    /// <summary>Whether another node leads. It can then be read and subscribed to, and takes no command.</summary>
    public bool IsFollowing => _sequencer.IsFollowing;

    /// <summary>
    /// Where a gateway may keep a file that it can rebuild from the journal. Null if the state ends with the venue.
    /// </summary>
    public string? DataFolder => IsDurable ? _folder.Path : null;

    /// <inheritdoc cref="VenueOptions.Warn"/>
    public Action<string> Warn => _options.Warn;

    /// <inheritdoc cref="VenueOptions.Record"/>
    public Action<LogLine> Record => _options.Record;

    public VenueDirectory Directory { get; }
    public History History { get; }
    public RateLimiter RateLimits { get; }
    public SignatureSleuth Sleuth { get; }

    /// <summary>What the gateways show their traffic to. Set it before they are made.</summary>
    public IWiretap Tap { get; set; } = new NoWiretap();

    /// <summary>The exchange clock.</summary>
    public Timestamp Now => _sequencer.Clock.Now;

    /// <summary>The number of the latest record that is stored.</summary>
    public long DurableSequence => _sequencer.DurableSequence;

    /// <summary>How many records wait to be stored.</summary>
    public long QueueDepth => _sequencer.QueueDepth;

    /// <summary>What made it stop acknowledging, if anything has. Only a restart clears it.</summary>
    public Exception? Failure => _sequencer.Failure;

    internal Store Store => _store;
    internal Sequencer Sequencer => _sequencer;

    /// <exception cref="DataFolderException">The folder is in use, damaged, of a newer format, or cannot be written.</exception>
    public static TradingVenue Open(VenueOptions options) => Open(
        options, () => options.DataFolder is null ? FolderLease.Temporary() : FolderLease.Take(options.DataFolder));

    /// <summary>Runs a command, whose outcome reaches the feeds. Follow a run of these with <see cref="CommitAsync"/>.</summary>
    /// <param name="note">Stored and published with the command's events. The first byte says which gateway wrote it.</param>
    /// <returns>Null unless it was refused. That is for the log: the client hears of it from the record.</returns>
    public Grounds? Submit<TCommand>(in TCommand command, ReadOnlySpan<byte> note)
        where TCommand : ICommand => _sequencer.Submit(command, note);

    /// <summary>
    /// Adds a record with no events, for what a gateway must not forget. Follow it with <see cref="CommitAsync"/>.
    /// </summary>
    public void Note(ReadOnlySpan<byte> note) => _sequencer.Note(note);

    /// <summary>Completes when all that was submitted before is durable, and every feed has had it.</summary>
    public ValueTask CommitAsync() => _sequencer.CommitAsync();

    /// <summary>
    /// Gives <paramref name="work"/> the exchange to itself, to read and to command, and returns its result once all that
    /// it could have seen is durable and published. Its commands are stored all or none. Keep it short: everyone waits.
    /// </summary>
    public ValueTask<TResult> TransactAsync<TResult>(Func<Transaction, TResult> work) => _sequencer.TransactAsync(work);

    /// <summary>
    /// A transaction that only reads, and must see all that any client was told before. In a cluster that may have been told
    /// by another node, so it first waits for this one to have it.
    /// </summary>
    public async ValueTask<TResult> ReadLatestAsync<TResult>(Func<Transaction, TResult> read)
    {
        if (_options.AwaitCluster is not null) await _options.AwaitCluster();
        return await TransactAsync(read);
    }

    /// <summary>Moves a manual clock. The timers on the way fire in order, each at its own time.</summary>
    /// <param name="target">Takes the present time, and gives the one to move to.</param>
    /// <returns>The new time. Null if the clock is real, or the target is past or beyond the end of time.</returns>
    public ValueTask<Timestamp?> AdvanceClockAsync(Func<Timestamp, Timestamp> target) => _sequencer.AdvanceClockAsync(target);

    /// <summary>Gives an agent its turns from now until the venue stops.</summary>
    public void Employ(IAgent agent) => _sequencer.Employ(agent);

    /// <summary>Starts giving a feed every batch that becomes durable, until the result is disposed.</summary>
    public IDisposable Subscribe(IFeed feed) => _sequencer.Feeds.Add(feed);

    /// <summary>Reads the durable records that come after <paramref name="sequence"/>.</summary>
    public JournalReader ReadJournalAfter(long sequence) => new(_store.Files, sequence, () => _sequencer.DurableSequence);

    public ValueTask<AuditReport> AuditAsync() => ReadLatestAsync(now => AuditReport.Of(now.State));

    /// <summary>Whether it has no listing, and no member but the house.</summary>
    public ValueTask<bool> IsEmptyAsync() =>
        TransactAsync(now => now.State.Members.All.Count <= 1 && now.State.Markets.Series.Count == 0);

    public async ValueTask DisposeAsync()
    {
        if (await StopAsync()) _folder.Dispose();
    }

    internal VenueMark Mark(Transaction now) => new(now.Sequence, now.Now, RateLimits.Save());

    /// <summary>
    /// Stops this venue, and opens its successor on the same temporary folder as it was at the mark. A manual clock goes
    /// back too. A real one does not, since clients work out expiry from their own.
    /// </summary>
    internal async Task<TradingVenue> RewindAsync(VenueMark mark)
    {
        VenueOptions options = HasManualClock
            ? _options with { Start = mark.Time }
            : _options with { RunningClock = _sequencer.Clock };
        TradingVenue venue = await SucceedAsync(options, files => Rewind.To(mark.Sequence, files));
        venue.RateLimits.Restore(mark.RateLimits);
        return venue;
    }

    /// <summary>Stops this venue, and opens an empty one. It keeps the first record, so that it gives out the same ids.</summary>
    internal Task<TradingVenue> EmptyAsync() =>
        SucceedAsync(_options with { RunningClock = null }, files => Rewind.To(sequence: 1, files));

    /// <summary>Stops the venue, lends its files out, and opens its successor on whatever they then hold.</summary>
    internal Task<TradingVenue> ReopenAsync(Action<DataFiles> meanwhile) => SucceedAsync(_options, meanwhile);

    /// <inheritdoc cref="Sequencer.LeadAsync"/>
    internal ValueTask LeadAsync(Func<RecordBuffer, ValueTask> keep) => _sequencer.LeadAsync(
        new PublicIds(_options.Seed ?? BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)))), keep);

    private static TradingVenue Open(VenueOptions options, Func<FolderLease> takeFolder, Action? prepare = null)
    {
        FolderLease? folder = null;
        TradingVenue? venue = null;
        try
        {
            folder = takeFolder();
            prepare?.Invoke();
            venue = new TradingVenue(options, folder);
            if (options.AwaitCluster is null) venue.LeadAsync(venue._store.KeepAsync).AsTask().GetAwaiter().GetResult();
            return venue;
        }
        catch (Exception failure)
        {
            if (venue is null) folder?.Dispose();
            else venue.DisposeAsync().AsTask().GetAwaiter().GetResult();

            if (options.DataFolder is string data && DataFiles.IsFromImpossibleValue(failure))
            {
                throw DataFiles.ImpossibleValue(data, failure);
            }

            if (failure is not (IOException or UnauthorizedAccessException or VenueUnavailableException)) throw;
            throw new DataFolderException($"Cannot use {options.DataFolder ?? Path.GetTempPath()}: {failure.Message}", failure);
        }
    }

    private async Task<TradingVenue> SucceedAsync(VenueOptions options, Action<DataFiles> meanwhile)
    {
        if (!await StopAsync()) throw new VenueUnavailableException("The exchange is shutting down.");

        return Open(options, () => _folder, () => meanwhile(_store.Files));
    }

    private async Task<bool> StopAsync()
    {
        if (!await _sequencer.StopAsync()) return false;

        if (IsDurable) await _follower.FinishIfCloseAsync();
        _follower.Dispose();
        if (IsDurable && Failure is null) _store.MarkCleanStop();
        _store.Dispose();
        return true;
    }
}

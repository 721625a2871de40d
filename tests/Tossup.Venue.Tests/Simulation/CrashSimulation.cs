using Tossup.Engine;

namespace Tossup.Venue.Tests.Simulation;

/// <summary>
/// One seed's story: trade on a simulated disk until a fault strikes, restart, and hold the recovery to all that was ever
/// published. It runs on one thread, so a seed always tells the same story.
/// </summary>
internal sealed class CrashSimulation : IFeed
{
    private const int Lives = 8;

    private readonly Random _random;
    private readonly SimulatedDisk _disk;
    private readonly DataFiles _files;
    private readonly RandomTrading _trading;
    private readonly Packer _packer = new();

    // What clients may have been told, and what it adds up to.
    private readonly List<string> _published = [];
    private readonly ExchangeState _publishedState = new();

    // Where the journal may end: a transaction is never stored in part.
    private readonly HashSet<long> _boundaries = [0];
    private Action? _backgroundWork;

    public CrashSimulation(int seed, bool honoursFlushes = true)
    {
        _random = new Random(seed);
        _disk = new SimulatedDisk(_random, honoursFlushes);
        _files = new DataFiles(_disk, Path.GetFullPath("data"));
        _trading = new RandomTrading(_random);
    }

    /// <summary>The faults that struck, each with the step that it hit, and what the recoveries met.</summary>
    public HashSet<string> Seen { get; } = [];

    public string FinalState => StateHash.OfWhole(_publishedState);

    public void Run()
    {
        for (int life = 0; life < Lives; life++)
        {
            var fault = (Fault)_random.Next(4);
            _disk.Plan(fault, afterSteps: life == Lives - 1 ? int.MaxValue : _random.Next(1, _random.Next(2) == 0 ? 15 : 150));
            Live();
            if (_disk.Struck is string step) Seen.Add($"{fault} at {step}");
            _disk.Restart(lostPower: fault == Fault.PowerCut || _random.Next(3) == 0);
        }
    }

    public void Publish(RecordBatch batch)
    {
        foreach (JournalRecord record in batch)
        {
            _published.Add(Describe(record));
            _publishedState.Apply(record.Events, record.Time);
            foreach (Event happened in record.Events) Seen.Add(happened.Notice?.GetType().Name ?? happened.Kind.ToString());
        }
    }

    private void Live()
    {
        _backgroundWork = null;
        try
        {
            using Store store = Store.Open(_files, Options(), out Recovered past);
            Check(past);
            var options = new VenueOptions { ManualClock = true, Start = TestVenue.Start };
            var sequencer = new Sequencer(past, new VenueDirectory(past.State), options);
            using IDisposable subscription = sequencer.Feeds.Add(this);
            Trade(sequencer, store);
            if (sequencer.Failure is null) store.MarkCleanStop();
        }
        catch (IOException) when (_disk.Struck is not null)
        {
            // The fault struck during the recovery itself.
        }
    }

    private void Trade(Sequencer sequencer, Store store)
    {
        try
        {
            try
            {
                sequencer.LeadAsync(new PublicIds(1), store.KeepAsync).AsTask().GetAwaiter().GetResult();
            }
            finally
            {
                _boundaries.Add(sequencer.Sequence);
            }

            for (int step = 0; step < 60; step++)
            {
                Finish(sequencer.TransactAsync(now => Transact(sequencer, now)));
                Assert.Equal(sequencer.Sequence, _published.Count);
                if (_random.Next(3) == 0) Interlocked.Exchange(ref _backgroundWork, null)?.Invoke();
            }
        }
        catch (VenueUnavailableException) when (_disk.Struck is not null)
        {
            int published = _published.Count;
            Assert.Throws<VenueUnavailableException>(() => Finish(sequencer.TransactAsync(now => Transact(sequencer, now))));
            Assert.Equal(published, _published.Count);
        }
    }

    private bool Transact(Sequencer sequencer, Transaction now)
    {
        for (int commands = _random.Next(1, 6); commands > 0; commands--) _trading.Step(now);
        if (_random.Next(4) == 0) sequencer.Clock.MoveTo(now.Now + TimeSpan.FromSeconds(_random.Next(20)));
        return _boundaries.Add(now.Sequence);
    }

    private void Check(Recovered past)
    {
        Assert.True(
            past.LastSequence >= _published.Count,
            $"{_published.Count} records were published, and {past.LastSequence} recovered.");
        Assert.Contains(past.LastSequence, _boundaries);
        _boundaries.RemoveWhere(boundary => boundary > past.LastSequence);
        if (past.TornBytes > 0) Seen.Add("torn tail");
        if (past.LastSequence > _published.Count) Seen.Add("stored but never published");
        if (_files.Numbers(FileKind.Snapshot).Length > 0) Seen.Add("start from a snapshot");

        long known = _published.Count;
        using (var journal = new JournalReader(_files, after: 0, () => known))
        {
            List<string> stored = [];
            while (journal.TryRead(out RecordBatch batch))
            {
                foreach (JournalRecord record in batch) stored.Add(Describe(record));
            }

            Assert.Equal(_published, stored);
        }

        // From now on a client can read these too, so they must never be lost either.
        using (var journal = new JournalReader(_files, after: known, () => long.MaxValue))
        {
            while (journal.TryRead(out RecordBatch batch)) Publish(batch);
        }

        Assert.Equal((StateHash.OfWhole(_publishedState), _publishedState.Now), (StateHash.OfWhole(past.State), past.State.Now));
        Assert.Empty(Audit.Violations(past.State));
    }

    private StoreOptions Options() => new()
    {
        SegmentSize = _random.Next(500, 12_000),
        InBackground = work =>
        {
            _backgroundWork = work;
            return Task.CompletedTask;
        },
    };

    private string Describe(JournalRecord record) =>
        Convert.ToBase64String(_packer.Clear().Put(record.Sequence).Put(record.Time).Put(record.Note).Put(record.Events).Written);

    /// <summary>With one caller, a commit never has to wait for another thread.</summary>
    private static void Finish<T>(ValueTask<T> commit)
    {
        Assert.True(commit.IsCompleted);
        _ = commit.Result;
    }
}

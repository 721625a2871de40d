using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>The faults of one venue, which each message meets in the order that they were set.</summary>
public sealed class FaultBoard(TradingVenue venue, IReadOnlyList<MessageKind> known)
{
    private const int MaxFaults = 1_000;

    private readonly Lock _lock = new();
    private readonly List<Fault> _faults = [];
    private int _lastId;
    private volatile bool _isArmed;
    private volatile bool _wasArmed;

    /// <summary>Whether any fault can still strike.</summary>
    public bool IsArmed => _isArmed;

    /// <summary>Whether a fault has ever been set here. Until then there is no aftermath to watch for.</summary>
    public bool WasArmed => _wasArmed;

    internal Waits Waits { get; } = new(venue);
    internal RecentTrading Recent { get; } = new(venue);

    public Fault[] List() => Save().Faults;

    internal Saved Save()
    {
        lock (_lock) return new Saved([.. _faults], _lastId);
    }

    internal async Task RestoreAsync(Saved saved)
    {
        foreach (Fault fault in saved.Faults) await PrepareAsync(fault);
        lock (_lock)
        {
            _faults.AddRange(saved.Faults);
            _lastId = saved.LastId;
            Rearm();
        }
    }

    public async Task<Fault> AddAsync(FaultTerms terms)
    {
        var fault = Fault.Of(terms, known, venue.Directory);
        await PrepareAsync(fault);
        lock (_lock)
        {
            if (_faults.Count == MaxFaults && _faults.RemoveAll(other => other.IsSpent) == 0)
            {
                throw RefusalException.Conflict("too_many_faults", $"there are {MaxFaults} faults; clear them first");
            }

            _faults.Add(fault with { Id = ++_lastId });
            Rearm();
            return _faults[^1];
        }
    }

    /// <summary>Removes every fault, ends every delay and stall, and returns how many faults there were.</summary>
    public int Clear()
    {
        lock (_lock)
        {
            int count = _faults.Count;
            _faults.Clear();
            Rearm();
            Waits.EndAll();
            Recent.Forget();
            return count;
        }
    }

    public Strike? TryStrike(MessageKind kind, MemberId member, string? path)
    {
        lock (_lock)
        {
            for (int index = 0; index < _faults.Count; index++)
            {
                Fault before = _faults[index];
                if (!before.Matches(kind, member, path)) continue;

                Fault fault = _faults[index] = before.Meet(venue.Directory.Ids.Salt);
                if (fault.Fired == before.Fired) continue;

                if (fault.IsSpent) Rearm();
                return new Strike(fault.Id, fault.Kind)
                {
                    Over = fault.Kind is FaultKinds.Delay or FaultKinds.Stall ? Waits.Start(fault.Length) : Task.CompletedTask,
                    Arrears = fault.Kind == FaultKinds.ReadLag ? Recent.Of(member, fault.Length!.Value) : Arrears.None,
                };
            }

            return null;
        }
    }

    private async Task PrepareAsync(Fault fault)
    {
        _wasArmed = true;
        if (fault.Kind == FaultKinds.ReadLag) await Recent.RememberAsync(fault.Length!.Value);
    }

    private void Rearm() => _isArmed = _faults.Exists(fault => !fault.IsSpent);

    internal sealed record Saved(Fault[] Faults, int LastId);
}

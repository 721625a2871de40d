namespace Tossup.Engine;

/// <summary>A market's trades within one minute.</summary>
public readonly record struct TapeMinute(Timestamp Start, Quantity Volume, Price Close);

/// <summary>A market's traded volume and prices, by the minute for the last day.</summary>
public sealed class Tape
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    // It keeps one minute that is over a day old, for the price a day ago.
    private readonly List<TapeMinute> _minutes = [];
    private readonly Price _openingPrice;

    internal Tape(Price openingPrice) => _openingPrice = openingPrice;

    public Quantity Volume { get; private set; }
    public Price LastPrice => _minutes.Count == 0 ? _openingPrice : _minutes[^1].Close;

    internal IReadOnlyList<TapeMinute> Minutes => _minutes;

    public Quantity VolumeInDayBefore(Timestamp now) =>
        new(_minutes.Where(minute => !IsOld(minute, now)).Sum(minute => minute.Volume.Hundredths));

    /// <summary>Null if nothing had traded by then.</summary>
    public Price? PriceADayBefore(Timestamp now) =>
        _minutes.FindLastIndex(minute => IsOld(minute, now)) is >= 0 and int index ? _minutes[index].Close : null;

    internal void Print(Price price, Quantity quantity, Timestamp now)
    {
        Volume += quantity;
        var start = new Timestamp(now.UnixMicros - now.UnixMicros % TimeSpan.MicrosecondsPerMinute);
        if (_minutes.Count > 0 && _minutes[^1].Start == start)
        {
            _minutes[^1] = new TapeMinute(start, _minutes[^1].Volume + quantity, price);
            return;
        }

        _minutes.Add(new TapeMinute(start, quantity, price));
        while (_minutes.Count > 1 && IsOld(_minutes[1], now)) _minutes.RemoveAt(0);
    }

    internal void Restore(Quantity volume, IEnumerable<TapeMinute> minutes)
    {
        Volume = volume;
        _minutes.AddRange(minutes);
    }

    private static bool IsOld(TapeMinute minute, Timestamp now) => minute.Start + Day <= now;
}

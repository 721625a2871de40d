namespace Tossup.Sandbox;

/// <summary>
/// Random numbers with no state: each is a hash of the seed and of what it is for. So the house and the faults do the same
/// after a restart or a revert, with nothing to save.
/// </summary>
internal readonly record struct Luck(ulong Seed)
{
    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Fraction => (Seed >> 11) / (double)(1UL << 53);

    // The SplitMix64 finalizer.
    public Luck For(long subject)
    {
        unchecked
        {
            ulong mixed = Seed + ((ulong)subject + 1) * 0x9E3779B97F4A7C15;
            mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
            mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
            return new Luck(mixed ^ mixed >> 31);
        }
    }

    public Luck For(string subject)
    {
        Luck luck = this;
        foreach (char letter in subject) luck = luck.For(letter);
        return luck;
    }

    public int Below(int count) => (int)(Fraction * count);

    /// <summary>
    /// A path that wanders like a random walk for hours, typically by 1 in the first, and stays bounded over longer times.
    /// Any point of it costs the same: it is a sum of zigzags, each four times as slow and twice as wide as the last.
    /// </summary>
    public double PathAt(long micros)
    {
        (double sum, double width, long period) = (0, 0.075, 30 * TimeSpan.MicrosecondsPerSecond);
        for (int zigzag = 0; zigzag < 6; zigzag++, width *= 2, period *= 4)
        {
            (long corner, long past) = Math.DivRem(micros, period);
            (double from, double to) = (For(zigzag).For(corner).Fraction, For(zigzag).For(corner + 1).Fraction);
            sum += width * (2 * (from + (to - from) * past / period) - 1);
        }

        return sum;
    }
}

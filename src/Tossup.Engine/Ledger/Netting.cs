namespace Tossup.Engine;

/// <summary>How the markets of an event limit each other's results. The numbers are stored: never reuse one.</summary>
public enum NettingType : byte
{
    None = 0,
    /// <summary>MECNET: the markets' values add up to at most $1.</summary>
    MutuallyExclusive = 1,
    /// <summary>DIRECNET: values never rise with the strike.</summary>
    Directional = 2,
}

/// <summary>What an event's netting type implies: which results are possible, and the least that positions can pay.</summary>
internal static class Netting
{
    /// <summary>Whether these values, in order of strike, can all be results of one event.</summary>
    public static bool Allows(NettingType type, IReadOnlyList<Price> values) => type switch
    {
        NettingType.MutuallyExclusive => values.Sum(value => (long)value.Centicents) <= Price.CenticentsPerDollar,
        NettingType.Directional => values.Zip(values.Skip(1)).All(pair => pair.First >= pair.Second),
        _ => true,
    };

    /// <summary>What an account should have been returned early in an event.</summary>
    /// <param name="instead">A position to use in place of the account's present one.</param>
    public static Money DueTo(Account account, ListedEvent listed, (Market? Market, Quantity Net) instead = default) =>
        account.IsNetting ? LeastPayout(account, listed, instead) : Money.Zero;

    /// <summary>The least that an account's unsettled positions can pay, given the markets that have settled.</summary>
    public static Money LeastPayout(Account account, ListedEvent listed, (Market? Market, Quantity Net) instead = default)
    {
        if (listed.Listing.Netting == NettingType.None) return Money.Zero;

        var worst = new WorstCase(listed.Listing.Netting);
        foreach (Market market in listed.ByStrike)
        {
            if (market.Phase.Status == MarketStatus.Finalized) worst.Settled(market.Phase.Value);
            else worst.Open(market == instead.Market ? instead.Net : account.FindPosition(market)?.Totals.Net ?? Quantity.Zero);
        }

        return worst.Total();
    }

    /// <summary>
    /// Positions pay $1 for each NO held, plus value x net in each market. That is linear in the values, so the least
    /// is at a corner: one market takes all that is left (exclusive), or each run of open markets between settled ones
    /// drops once from its ceiling to its floor (directional).
    /// </summary>
    private struct WorstCase(NettingType type)
    {
        private Money _sure;
        private Price _ceiling = Price.OneDollar;
        private Quantity _run;
        private Quantity _lowest;

        public void Open(Quantity net)
        {
            _sure += Side.Buy.Closes(net).FaceValue;
            _run = type == NettingType.Directional ? _run + net : net;
            _lowest = Quantity.Min(_lowest, _run);
        }

        public void Settled(Price value)
        {
            Price headroom = Price.FromCenticents(_ceiling.Centicents - value.Centicents);
            if (type == NettingType.MutuallyExclusive)
            {
                _ceiling = headroom;
                return;
            }

            _sure += value * _run + headroom * _lowest;
            (_ceiling, _run, _lowest) = (value, Quantity.Zero, Quantity.Zero);
        }

        public readonly Money Total() => _sure + _ceiling * _lowest;
    }
}

using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>Reads the prices at which a market trades.</summary>
public static class GridReader
{
    public static readonly string[] Keys = ["price_ranges", "tick_size"];

    /// <summary>Kalshi's named structures, in centicents.</summary>
    private static readonly OrderedDictionary<string, PriceGrid> Structures = new()
    {
        ["linear_cent"] = PriceGrid.WholeCents,
        ["deci_cent"] = Even(10),
        ["tapered_deci_cent"] = Tapered(center: 100, edge: 10),
        ["center_whole_edge_half_cent"] = Tapered(center: 100, edge: 50),
        ["center_whole_edge_quint_cent"] = Tapered(center: 100, edge: 20),
        ["center_half_edge_half_cent"] = Even(50),
        ["center_half_edge_quint_cent"] = Tapered(center: 50, edge: 20),
        ["center_half_edge_deci_cent"] = Tapered(center: 50, edge: 10),
        ["center_quint_edge_quint_cent"] = Even(20),
        ["center_quint_edge_deci_cent"] = Tapered(center: 20, edge: 10),
        ["center_centi_edge_centi_cent"] = Even(1),
        ["center_deci_edge_centi_cent"] = Tapered(center: 10, edge: 1, edgeWidth: 100),
    };

    public static PriceGrid Named(string structure) => Structures[structure];

    public static PriceGrid Read(Fields market)
    {
        if (market.List("price_ranges") is [_, ..] ranges)
        {
            // Markets share the usual grids, which are slow to make and to check.
            PriceRange[] read = [.. ranges.Select(ReadRange)];
            return Structures.Values.FirstOrDefault(known => known.Ranges.SequenceEqual(read))
                ?? PriceGrid.From(read)
                ?? throw ranges[0].Fault(
                    "price_ranges must rise without overlap, each with a step, and hold a price between $0 and $1");
        }

        if (market.Filled("price_level_structure") is JsonInput structure) return structure.AsOneOf(Structures);
        return market.Filled("tick_size")?.AsUnits(0, 0, 99) is > 1 and long cents
            ? Even((int)cents * Price.CenticentsPerCent)
            : PriceGrid.WholeCents;
    }

    private static PriceRange ReadRange(JsonInput input)
    {
        var range = new Fields(input, "a price range");
        return new PriceRange(
            range.Required("start").AsPrice(), range.Required("end").AsPrice(), range.Required("step").AsPrice());
    }

    private static PriceGrid Even(int step) => PriceGrid.From([Range(0, Price.CenticentsPerDollar, step)])!;

    private static PriceGrid Tapered(int center, int edge, int edgeWidth = 1000)
    {
        (int low, int high) = (edgeWidth, Price.CenticentsPerDollar - edgeWidth);
        return PriceGrid.From([Range(0, low, edge), Range(low, high, center), Range(high, Price.CenticentsPerDollar, edge)])!;
    }

    private static PriceRange Range(int start, int end, int step) =>
        new(Price.FromCenticents(start), Price.FromCenticents(end), Price.FromCenticents(step));
}

using Tossup.Fix.Load;

namespace Tossup.Bench;

internal static class Measures
{
    /// <summary>In the order in which they run.</summary>
    public static IReadOnlyList<IMeasure> All { get; } =
    [
        new StartUp(),
        new Idling(),
        new FixRoundTrip(),
        new FixThroughput(Mix.Orders, "orders", "FIX new orders, 1,000 in flight"),
        new FixThroughput(Mix.Quoting, "quoting", "FIX quotes and cancels, 1,000 in flight"),
        new FixConnections(),
        new RestOrders(),
        new BookFanOut(),
        new RevertAndLoad(),
        new LongLife(),
        new ClusterMeasure(),
        new EngineMeasure(),
        new Soak(),
    ];
}

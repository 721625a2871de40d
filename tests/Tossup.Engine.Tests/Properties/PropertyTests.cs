using CsCheck;

namespace Tossup.Engine.Tests;

public abstract class PropertyTests(Rulebook rules)
{
    private const int FixedRuns = 24;
    private const int Steps = 500;

    public sealed class Classic() : PropertyTests(Rulebooks.Classic);
    public sealed class November() : PropertyTests(Rulebooks.November);

    /// <summary>A failure prints the CsCheck_Seed that repeats it. Set CsCheck_Time to search for that many seconds.</summary>
    [Fact]
    public void The_engine_agrees_with_the_model_on_fresh_runs() =>
        Gen.Int[0, int.MaxValue].Array[1, Steps].Sample(
            seeds => Lockstep.Run(rules, seeds), iter: 8, threads: 1, print: seeds => $"{seeds.Length} steps");

    [Fact]
    public void The_engine_agrees_with_the_model_on_fixed_runs_that_reach_every_hard_case()
    {
        var coverage = new Coverage();

        Assert.All(Enumerable.Range(0, FixedRuns), run =>
        {
            var random = new Random(run);
            Lockstep.Run(rules, [.. Enumerable.Range(0, Steps).Select(_ => random.Next())], coverage.Note);
        });

        Assert.Empty(coverage.Missing);
    }
}

using Tossup.Venue;

namespace Tossup.Engine.Tests;

/// <summary>The rules that the two dialects really trade by.</summary>
public static class Rulebooks
{
    public static Rulebook Classic => Dialects.RulesOf(Dialect.Classic);

    public static Rulebook November => Dialects.RulesOf(Dialect.November2026);
}

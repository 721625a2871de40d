namespace Tossup.Install.Tests;

/// <summary>The README's first trade, and what must come of it.</summary>
internal static class FirstTrade
{
    public static string Commands => Page.Readme["tossup fix"];

    public static void ShouldShowTheTrade(this string printed)
    {
        Assert.Matches(@"150 ExecType +F \(Trade\)", printed);
        Assert.Contains("\"position\": 10,", printed);
        Assert.Contains("RAIN-TOMORROW is finalized: yes", printed);
        Assert.Contains("\"balance\": 1000552,", printed);
    }
}

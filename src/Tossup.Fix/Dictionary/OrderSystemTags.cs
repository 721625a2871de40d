namespace Tossup.Fix.Dictionary;

/// <summary>The standard tags that order management systems send on every request, and that Kalshi does not list.</summary>
internal static class OrderSystemTags
{
    public static readonly Tag[] OnOrder = [Tag.Account, Tag.Currency, Tag.SecurityType, Tag.SecurityExchange, Tag.OrderCapacity];
    public static readonly Tag[] OnCancel = [.. OnOrder, Tag.OrdType, Tag.Price];
    public static readonly Tag[] OnReplace = [.. OnOrder, Tag.ExecInst, Tag.SecondaryClOrdID];
}

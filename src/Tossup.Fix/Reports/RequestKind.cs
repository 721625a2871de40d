namespace Tossup.Fix.Reports;

/// <summary>The numbers are stored: never reuse one.</summary>
internal enum RequestKind : byte
{
    NewOrder = 1,
    Cancel = 2,
    Replace = 3,
    CancelSession = 4,
    CancelMarket = 5,
    OrderGroup = 6,
    RequestQuotes = 7,
    CancelRfq = 8,
    AcceptQuote = 9,
    Quote = 10,
    CancelQuote = 11,
    ConfirmQuote = 12,
}

internal static class RequestKinds
{
    public static bool IsAboutOneOrder(this RequestKind kind) =>
        kind is RequestKind.NewOrder or RequestKind.Cancel or RequestKind.Replace;

    public static bool IsMassCancel(this RequestKind kind) => kind is RequestKind.CancelSession or RequestKind.CancelMarket;

    /// <summary>Whether its ClOrdID is an id of the request itself.</summary>
    public static bool HasOwnClOrdID(this RequestKind kind) => kind.IsAboutOneOrder() || kind.IsMassCancel();

    public static bool IsAboutQuotes(this RequestKind kind) => kind.IsOfRequester() || kind.IsOfMaker();

    public static bool IsOfRequester(this RequestKind kind) =>
        kind is RequestKind.RequestQuotes or RequestKind.CancelRfq or RequestKind.AcceptQuote;

    public static bool IsOfMaker(this RequestKind kind) =>
        kind is RequestKind.Quote or RequestKind.CancelQuote or RequestKind.ConfirmQuote;
}

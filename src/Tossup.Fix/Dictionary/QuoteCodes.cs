namespace Tossup.Fix.Dictionary;

internal enum QuoteRequestType
{
    Manual = 1,
    Automatic = 2,
}

internal enum QuoteStatusCode
{
    Accepted = 0,
    Rejected = 5,
    Pending = 10,
    Cancelled = 17,
}

/// <summary>The answer to an acceptance (21025) or a confirmation (21010).</summary>
internal enum QuoteVerdict
{
    Accepted = 0,
    Rejected = 1,
}

/// <summary>The answer to the cancel of a quote (298) or of a request (21013). Only a request expires.</summary>
internal enum CancelVerdict
{
    Canceled = 0,
    Rejected = 1,
    Expired = 2,
}

internal enum QuoteRequestRejectReason
{
    UnknownSymbol = 1,
    QuoteRequestExceedsLimit = 3,
    InsufficientCredit = 11,
    Other = 99,
}

using Microsoft.AspNetCore.Http;
using Tossup.Engine;

namespace Tossup.Api;

internal enum ErrorShape
{
    /// <summary>The code, message and details are under "error".</summary>
    Nested,

    /// <summary>They are the body's own fields.</summary>
    TopLevel,

    /// <summary>There is only "msg".</summary>
    MessageOnly,

    /// <summary>There is no body. The code is only for the log.</summary>
    Empty,
}

/// <summary>A refusal as the client sees it. Programs switch on the code; the message and details are for people.</summary>
internal sealed record ApiError(int Status, string Code, string? Details = null)
{
    public static ApiError BadRequest { get; } = new(400, "bad_request");

    public static ApiError InvalidOrder { get; } = new(400, "invalid_order");

    public static ApiError InvalidParameters { get; } = new(400, "invalid_parameters");

    public static ApiError MissingParameters { get; } = new(400, "missing_parameters");

    public static ApiError PermissionDenied { get; } = new(403, "permission_denied");

    public static ApiError NotFound { get; } = new(404, "not_found");

    public static ApiError TooManyRequests { get; } = new(429, "too_many_requests");

    public static ApiError Unavailable { get; } = new(503, "service_unavailable")
    {
        Cause = "the exchange is stopping, being reverted or unable to write its journal, so the outcome is unknown",
    };

    public string Message { get; init; } = Code.Replace('_', ' ');

    public ErrorShape Shape { get; init; }

    /// <summary>What the log says, where the wire says too little. A refusal by the engine has its grounds instead.</summary>
    public string? Cause { get; init; }

    public Grounds? Grounds { get; init; }

    public static ApiError Undecodable(string cause) => BadRequest with { Details = cause, Shape = ErrorShape.TopLevel };

    public static ApiError BadQuery(string message) =>
        BadRequest with { Message = message, Shape = ErrorShape.MessageOnly };

    public ApiError Because(string details) => this with { Details = details };

    public string Explain(HttpRequest request) => Cause ?? (Status == StatusCodes.Status404NotFound
        ? $"{request.Method} {request.Path}: {Details ?? "there is no such thing, or it is not this account's"}"
        : Details ?? Message);

    public void Write(KalshiWriter json)
    {
        switch (Shape)
        {
            case ErrorShape.Nested: json.Object("error", this, WriteFields); break;
            case ErrorShape.TopLevel: WriteFields(json, this); break;
            default: json.Text("msg", Message); break;
        }
    }

    private static void WriteFields(KalshiWriter json, ApiError error)
    {
        json.Text("code", error.Code);
        json.Text("message", error.Message);
        if (error.Details is not null) json.Text("details", error.Details);
    }
}

using System.Net;

namespace Tossup.Operations;

/// <summary>
/// An operator's request that changed nothing. The code is for programs, and the message is one line for people.
/// </summary>
public sealed class RefusalException(HttpStatusCode status, string code, string message) : Exception(message)
{
    public HttpStatusCode Status => status;
    public string Code => code;

    public static RefusalException InvalidRequest(string message) => new(HttpStatusCode.BadRequest, "invalid_request", message);
    public static RefusalException InvalidScenario(string message) => new(HttpStatusCode.BadRequest, "invalid_scenario", message);
    public static RefusalException NotFound(string code, string message) => new(HttpStatusCode.NotFound, code, message);
    public static RefusalException Conflict(string code, string message) => new(HttpStatusCode.Conflict, code, message);
}

using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>The exchange refused to start or to do something. The message is one line that names the cause.</summary>
public sealed class TossupException : Exception
{
    /// <summary>Makes one with a code, such as <c>invalid_option</c>, and a message of one line.</summary>
    public TossupException(string code, string message, Exception? cause = null)
        : base(message, cause) => Code = code;

    /// <summary>
    /// What kind of refusal it is, as in the control API: <c>market_not_found</c>, <c>invalid_scenario</c>, ...
    /// </summary>
    public string Code { get; }

    /// <summary>Runs work, and turns what the inner layers refuse into the one exception that callers know.</summary>
    internal static async Task<T> TranslateAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work().ConfigureAwait(false);
        }
        catch (Exception error) when (error is RefusalException or VenueUnavailableException)
        {
            RefusalException refusal = error as RefusalException ?? ControlGate.Unavailable();
            throw new TossupException(refusal.Code, refusal.Message, error);
        }
    }
}

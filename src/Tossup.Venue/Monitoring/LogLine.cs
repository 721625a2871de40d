namespace Tossup.Venue;

public enum Severity
{
    Info,
    Warning,
    Error,
}

/// <summary>Something that the operator may want to know. Its texts may still hold a client's words, or a secret.</summary>
/// <param name="Event">What kind of thing happened, in a word that programs can match.</param>
/// <param name="Fields">Each value is a text or a whole number. A null is left out.</param>
public sealed record LogLine(Severity Level, string Event, string Message, params (string Name, object? Value)[] Fields);

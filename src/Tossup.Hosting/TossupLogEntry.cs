namespace Tossup.Hosting;

/// <summary>One line of an exchange's log. No text in it has a line break or a secret.</summary>
public sealed class TossupLogEntry
{
    internal TossupLogEntry(string level, string kind, string message, IReadOnlyList<KeyValuePair<string, object>> fields)
    {
        Level = level;
        Event = kind;
        Message = message;
        Fields = fields;
    }

    /// <summary><c>info</c>, <c>warning</c> or <c>error</c>.</summary>
    public string Level { get; }

    /// <summary>What kind of line it is: <c>start</c>, <c>refusal</c>, <c>control</c>, ...</summary>
    public string Event { get; }

    /// <summary>The line as a person reads it.</summary>
    public string Message { get; }

    /// <summary>Its details by name. Each is a string or a whole number.</summary>
    public IReadOnlyList<KeyValuePair<string, object>> Fields { get; }
}

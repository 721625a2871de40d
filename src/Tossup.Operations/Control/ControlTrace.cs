namespace Tossup.Operations;

/// <summary>A feature that the host may give a control request, to learn for its log what became of it.</summary>
public sealed class ControlTrace
{
    public bool HasToken { get; set; }

    /// <summary>Null if there was none, or it was a scenario.</summary>
    public string? Body { get; set; }

    public string? RefusalCode { get; set; }
}

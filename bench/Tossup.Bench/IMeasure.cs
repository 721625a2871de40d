namespace Tossup.Bench;

/// <summary>One section of the report. A measure that cannot trust what it saw throws.</summary>
internal interface IMeasure
{
    /// <summary>What picks it on the command line.</summary>
    string Name { get; }

    string Title { get; }

    Task RunAsync(Lab lab, Section section);
}

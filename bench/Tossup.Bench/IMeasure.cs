namespace Tossup.Bench;

/// <summary>One section of the report. A measure that cannot trust what it saw throws.</summary>
internal interface IMeasure
{
    /// <summary>What picks it on the command line.</summary>
    string Name { get; }

    string Title { get; }

    /// <summary>Whether at full size it runs only when it is named.</summary>
    bool IsLong => false;

    Task RunAsync(Lab lab, Section section);
}

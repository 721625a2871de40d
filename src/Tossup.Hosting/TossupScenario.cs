using System.Text;
using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>Markets and accounts, in JSON. It is read and checked when an exchange loads it.</summary>
public sealed class TossupScenario
{
    private TossupScenario(Func<ScenarioFile> read) => Read = read;

    internal Func<ScenarioFile> Read { get; }

    /// <summary>A scenario file, or a saved reply from Kalshi.</summary>
    public static TossupScenario FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(() => ScenarioFile.Read(path));
    }

    /// <summary>The text of a scenario. Comments and trailing commas are allowed.</summary>
    public static TossupScenario FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return new(() => new ScenarioFile(Path: null, Encoding.UTF8.GetBytes(json)));
    }
}

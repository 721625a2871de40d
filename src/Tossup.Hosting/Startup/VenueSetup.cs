using System.Net;
using Tossup.Engine;
using Tossup.Operations;
using Tossup.Sandbox;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>Checks the options of an exchange, and picks out those of its venue.</summary>
internal static class VenueSetup
{
    public static VenueOptions Read(TossupOptions options, OperatorLog log)
    {
        if (!Dialects.TryParse(options.Dialect, out Dialect dialect))
        {
            string known = string.Join(" or ", Enum.GetValues<Dialect>().Select(Dialects.Name));
            throw Invalid($"there is no dialect {Wording.Quote(options.Dialect)}; use {known}");
        }

        if (options.Port is < 0 or > IPEndPoint.MaxPort || options.FixPort < 0 || options.FixPort > Listeners.HighestFixPort)
        {
            throw Invalid($"every port must be from 0 to {IPEndPoint.MaxPort}");
        }

        if (options.Start < DateTimeOffset.UnixEpoch || options.Start > Timestamp.EndOfTime.Utc)
        {
            throw Invalid("the start must be from 1970 to 9000");
        }

        if (options.ReplaySpeed != 1 && options.ReplayFile is null) throw Invalid("a speed needs a replay");
        if (options.ReplaySpeed is not (>= SandboxOptions.SlowestReplay and <= SandboxOptions.FastestReplay))
        {
            throw Invalid($"the speed must be from {SandboxOptions.SlowestReplay} to {SandboxOptions.FastestReplay}");
        }

        if (options.AllowedHosts.FirstOrDefault(name => Uri.CheckHostName(name) == UriHostNameType.Unknown) is string odd)
        {
            throw Invalid($"{Wording.Quote(odd)} is not a host name; leave out the scheme and the port");
        }

        if (options.DataFolder is "" || options.HomeFolder is "") throw Invalid("a folder's name cannot be empty");
        if (options.Venue && Unfit(options) is string cause) throw Invalid($"--venue {cause}");

        return new VenueOptions
        {
            Dialect = dialect,
            IsSandbox = !options.Venue,
            ManualClock = options.ManualClock,
            Start = options.Start is DateTimeOffset start ? Timestamp.From(start) : null,
            Seed = (ulong?)options.Seed,
            DataFolder = options.DataFolder,
            WallClock = options.WallClock,
            Warn = log.Warn,
            Alarm = log.Alarm,
            Record = log.RecordIfRoom,
        };
    }

    private static string? Unfit(TossupOptions options) => options switch
    {
        { DataFolder: null } => "needs --data, since a real market must not forget what it has acknowledged",
        { ManualClock: true } => "runs on the real clock, so it cannot have --clock manual",
        { Start: not null } => "runs on the real clock, so it cannot have --start",
        { ReplayFile: not null } => "has only its members' orders, so it cannot have --replay",
        { Seed: not null } => "keeps its ids unpredictable, so it cannot have --seed",
        _ => null,
    };

    private static TossupException Invalid(string message) => new("invalid_option", message);
}

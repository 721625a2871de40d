using System.Globalization;
using System.Text;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>A page in Prometheus's text format. Names, labels and help are our own words, so nothing needs escaping.</summary>
internal sealed class Exposition
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly StringBuilder _text = new();

    public void Counter(string name, string help, double value) => Counter(name, help, [("", value)]);

    public void Counter(string name, string help, IEnumerable<(string Labels, double Value)> series) =>
        Family(name, "counter", help, series);

    public void Gauge(string name, string help, double value) => Gauge(name, help, [("", value)]);

    public void Gauge(string name, string help, IEnumerable<(string Labels, double Value)> series) =>
        Family(name, "gauge", help, series);

    public void Histogram(string name, string help, IEnumerable<(string Labels, Histogram Times)> series)
    {
        Family(name, "histogram", help, []);
        foreach ((string labels, Histogram times) in series)
        {
            (TimeSpan? Bound, long Count)[] buckets = [.. times.Cumulative()];
            foreach ((TimeSpan? bound, long count) in buckets)
            {
                string seconds = bound?.TotalSeconds.ToString("0.######", CultureInfo.InvariantCulture) ?? "+Inf";
                Sample($"{name}_bucket", $"{labels},le=\"{seconds}\"".TrimStart(','), count);
            }

            Sample($"{name}_sum", labels, times.Total.TotalSeconds);
            Sample($"{name}_count", labels, buckets[^1].Count);
        }
    }

    public override string ToString() => _text.ToString();

    private void Family(string name, string type, string help, IEnumerable<(string Labels, double Value)> series)
    {
        _text.Append(CultureInfo.InvariantCulture, $"# HELP {name} {help}\n# TYPE {name} {type}\n");
        foreach ((string labels, double value) in series) Sample(name, labels, value);
    }

    private void Sample(string name, string labels, double value) =>
        _text.Append(CultureInfo.InvariantCulture, $"{name}{(labels == "" ? "" : $"{{{labels}}}")} {value}\n");
}

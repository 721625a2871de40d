using System.Diagnostics;
using Tossup.Bench;

if (args is [Peer.Flag, string peer, string port])
{
    Peer.Serve(peer, port);
    return 0;
}

if (args is [BareRaft.Flag, string folder, string nodes, string self, string orders])
{
    await BareRaft.ServeAsync(folder, nodes, self, orders);
    return 0;
}

string[] names = [.. args.Where(arg => arg != "--quick")];
if (names.Except(Measures.All.Select(measure => measure.Name)).Any())
{
    Console.Error.WriteLine("usage: Tossup.Bench [--quick] [MEASURE ...]\n");
    foreach (IMeasure measure in Measures.All) Console.Error.WriteLine($"  {measure.Name,-12} {measure.Title}");
    return 2;
}

bool isQuick = args.Contains("--quick");
using var lab = new Lab(isQuick);
Console.WriteLine($"{lab.Describe()}\n");
bool hasFailed = false;
foreach (IMeasure measure in Measures.All.Where(each => names is [] ? isQuick || !each.IsLong : names.Contains(each.Name)))
{
    var section = new Section(measure.Title);
    var took = Stopwatch.StartNew();
    try
    {
        await measure.RunAsync(lab, section);
    }
    catch (Exception failure)
    {
        // The other measures are still worth having.
        hasFailed = true;
        section.Note($"**This measure failed:** {failure.Message}");
        Console.Error.WriteLine(failure);
    }

    section.WriteTo(Console.Out);
    Console.Error.WriteLine($"[{measure.Name} took {took.Elapsed.TotalSeconds:N0} s]");
}

return hasFailed ? 1 : 0;

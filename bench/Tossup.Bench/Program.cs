using Tossup.Bench;

var lab = new Lab(args.Contains("--quick"));
foreach (IMeasure measure in Measures.All.Where(measure => args.Contains(measure.Name) || args.All(arg => arg[0] == '-')))
{
    var section = new Section(measure.Title);
    await measure.RunAsync(lab, section);
    section.WriteTo(Console.Out);
}
